import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { type Capture, capturesOf, capturesToPass } from "../../analysis/extraction/captures";
import { tiesOf } from "../../analysis/extraction/ties";
import { topLevelStatementOf } from "../../analysis/extraction/top-level";
import { statementAround } from "../../analysis/lambdas/homes";
import type { Family, Twin } from "../../analysis/similar/twins";
import { commonTypeOf, unusedResultOf } from "../../analysis/similar/typing";
import { contains, hasModifier, isLambda, quoted, siblingsOf } from "../../analysis/syntax";
import { exitsOf } from "../../analysis/syntax/control-flow";
import { isSameType, typeOf } from "../../analysis/types";
import { belowMember, type Home } from "../extraction/homes";
import { unusedName } from "../extraction/placing";
import type { Parameter, Signature } from "../extraction/routine";
import { type TypeGap, TypeWriter } from "../extraction/type-writer";
import { capturesAsParameters } from "../lambdas/signature";
import { copy } from "../print/code";
import { freeName } from "../print/names";
import { styleOf } from "../print/style";
import { argumentNames, sharedNames, variationNames } from "./names";
import { movedPartsOf, sharedArgumentsOf, type Variation, variationsOf } from "./variations";

/** A parameter for what varies. */
export interface Slot extends Variation {
  readonly name: string;
  /** What a lambda calls the arguments that the shared function works out. */
  readonly argumentNames: readonly string[];
}

/** The first twin's body becomes a function of its own, and every twin a call of it. */
export interface Merger extends Family {
  readonly home: Home;
  /** For each twin, what the shared function takes from it besides the slots. */
  readonly passed: readonly (readonly Capture[])[];
  readonly slots: readonly Slot[];
  readonly signature: Signature;
  /** The wrappers return what the shared function does. */
  readonly hasResult: boolean;
  readonly gaps: readonly TypeGap[];
}

export function planMerger(context: FileContext, family: Family): Merger {
  const { twins } = family;
  const [first] = twins;
  const taken: string[] = [];
  const named = (wishes: readonly string[]): string => {
    const isFree = (wish: string): boolean =>
      twins.every(({ fn }) => freeName(context, [wish], fn, taken) === wish);
    const chosen = wishes.find(isFree) ?? freeName(context, wishes, first.holder.parent, taken);
    taken.push(chosen);
    return chosen;
  };
  const slots = variationsOf(context, family).map((variation) => ({
    ...variation,
    name: named(variationNames(context, variation)),
    argumentNames: argumentNames(context, variation.places[0]).map(named),
  }));
  const hasValue = exitsOf(first.body).some((exit) => exit.kind === "return" && exit.node.expression);
  const home = homeOf(context, first, sharedNames(twins, hasValue), stayingIn(slots, 0));
  const passed = twins.map((twin, index) => passedBy(context, twin, hostOf(home, twin), slots, index));
  const types = new TypeWriter(context, first.body, home.host);
  const isAsync = hasModifier(first.fn, ts.SyntaxKind.AsyncKeyword);
  types.carry([first.body], capturesOf(context, [first.body]));
  const parameters = [
    ...capturesAsParameters(context, types, passed[0] ?? [], first.body),
    ...slots.map((slot) => parameterFor(context, types, slot)),
  ];
  const returns = resultTypeOf(context, types, first, hasValue);
  const { notation, typeParameters, gaps } = types;
  const signature = { notation, style: styleOf(context.file), isAsync, typeParameters, parameters, returns };
  const hasResult = isAsync || hasValue || (!!returns && returns !== "void");
  return { ...family, home, passed, slots, signature, hasResult, gaps };
}

/** The parts of one twin's body that go into its wrapper. */
export function stayingIn(slots: readonly Slot[], index: number): ts.Expression[] {
  return slots
    .flatMap(({ places }) => places)
    .flatMap(({ nodes, sharesArguments }) => movedPartsOf(nodes[index] ?? nodes[0], sharesArguments));
}

/** The statement or member of this twin that is on one level with the shared function. */
export function hostOf({ host }: Home, { holder }: Twin): ts.Node {
  return ts.findAncestor(holder, ({ parent }) => parent === host.parent) ?? host;
}

function homeOf(
  context: FileContext,
  { holder, body }: Twin,
  wishes: readonly string[],
  staying: readonly ts.Node[],
): Home {
  const isTied = tiesOf(context, body).some((tie) => !staying.some((part) => contains(part, tie)));
  if (isTied && ts.isClassElement(holder) && ts.isClassLike(holder.parent))
    return belowMember(context, holder, wishes);
  const statement = siblingsOf(holder) ? holder : statementAround(holder);
  // A function declaration in a plain block means different things in and out of strict mode.
  const host = ts.isFunctionLike(statement.parent.parent) ? statement : topLevelStatementOf(statement);
  return { kind: "top", host, name: unusedName(context, wishes) };
}

function passedBy(
  context: FileContext,
  { body }: Twin,
  host: ts.Node,
  slots: readonly Slot[],
  index: number,
): Capture[] {
  const staying = stayingIn(slots, index);
  const handed = slots.flatMap(({ places }) => places).flatMap(({ locals }) => locals[index] ?? []);
  const isNeeded = ({ mentions, declaration }: Capture): boolean =>
    handed.some((local) => local.declaration === declaration) ||
    mentions.some((mention) => !staying.some((part) => contains(part, mention)));
  return capturesToPass(context, capturesOf(context, [body]).filter(isNeeded), body, host).toSorted(
    (a, b) => a.declaration.pos - b.declaration.pos,
  );
}

function parameterFor(context: FileContext, types: TypeWriter, slot: Slot): Parameter {
  const { name: binding, kind, places } = slot;
  if (types.notation === "none") return { binding };
  const [{ nodes, locals }] = places;
  const uses = new Set(places.map((place) => unusedResultOf(place.nodes[0])));
  const common = (): string | undefined => {
    const [type, ...others] = places.map((place) => commonTypeOf(context, place.nodes));
    if (type && others.every((other) => other && isSameType(context, type, other)))
      return types.write(type, nodes[0]);
    types.gaps.push({
      reason: `${quoted(nodes[0])} and ${quoted(nodes[1] ?? nodes[0])} have no type in common`,
      node: nodes[0],
    });
    return undefined;
  };
  if (kind === "value") return { binding, type: common() };
  const isPromised = nodes.every((node) => typeOf(context, node).getSymbol()?.name === "Promise");
  const result = uses.has(undefined)
    ? common()
    : isPromised
      ? "Promise<unknown>"
      : uses.has("awaited")
        ? "unknown"
        : "void";
  const inputs = [
    ...sharedArgumentsOf(places[0]).map((argument, index) => ({
      binding: slot.argumentNames[index],
      type: types.write(typeOf(context, argument), argument),
    })),
    ...capturesAsParameters(context, types, locals[0] ?? [], nodes[0]),
  ];
  return {
    binding,
    type: `(${inputs.map((input) => input.binding + (input.type ? `: ${input.type}` : "")).join(", ")}) => ${result}`,
  };
}

/** What the twins' heads, or the types of their variables, asked of their results. */
function resultTypeOf(
  context: FileContext,
  types: TypeWriter,
  { fn, name }: Twin,
  hasValue: boolean,
): string | undefined {
  const { checker } = context;
  if (fn.type) return copy(fn.type);
  const holder = isLambda(fn) ? fn : ts.isObjectLiteralExpression(fn.parent) ? fn.parent : undefined;
  const isAsked = !!ts.getJSDocReturnType(fn) || (!!holder && !!checker.getContextualType(holder));
  const own = hasValue && isAsked && checker.getSignatureFromDeclaration(fn)?.getReturnType();
  return own ? types.write(own, name) : undefined;
}
