import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { arrivesNarrowed, type Capture, capturesOf, isValue } from "../../analysis/extraction/captures";
import { callAround, type Difference, outermostOf, standingAlone } from "../../analysis/similar/differences";
import type { Family } from "../../analysis/similar/twins";
import { commonTypeOf } from "../../analysis/similar/typing";
import { contains, findAll, unwrap } from "../../analysis/syntax";
import { isLiteral, isPath } from "../../analysis/syntax/expressions";
import { unreadyPartOf } from "../../analysis/timing/readiness";
import { isSteady } from "../../analysis/timing/steadiness";
import { isTypeChecked } from "../../analysis/types";

/** What one parameter of the shared function stands for. */
export interface Variation {
  /** A `value` is handed over as it is. A `lambda` runs where and when its code did. */
  readonly kind: "value" | "lambda";
  /** Every place at which the twins differ in this way. */
  readonly places: readonly [Place, ...Place[]];
}

export interface Place {
  readonly nodes: Difference;
  /** For each twin, the variables of its body that the lambda must be handed. */
  readonly locals: readonly (readonly Capture[])[];
  /** The twins' calls have the same arguments, so the shared function works those out. */
  readonly sharesArguments: boolean;
}

export function variationsOf(context: FileContext, family: Family): Variation[] {
  const isHanded = (nodes: Difference): boolean => {
    const isFixed = (node: ts.Expression, index: number): boolean => {
      const body = family.twins[index]?.body ?? node;
      if (isLiteral(node) || !isPath(node)) return isLiteral(node);
      return (
        localsOf(context, [node], body).length === 0 &&
        isSteady(context, node, body) &&
        !unreadyPartOf(context, node, body)
      );
    };
    return nodes.every(isFixed) && (!isTypeChecked(context) || !!commonTypeOf(context, nodes));
  };
  // Where the compiler tells the values apart, the call that takes them differs too.
  const widened = family.differences.map(standingAlone).map((nodes) => {
    const isTypedApart =
      isTypeChecked(context) && !ts.isCallOrNewExpression(nodes[0]) && !commonTypeOf(context, nodes);
    return (isTypedApart && callAround(nodes)) || nodes;
  });
  const variations = new Map<string, Variation>();
  for (const nodes of outermostOf(widened)) {
    const kind = isHanded(nodes) ? "value" : "lambda";
    const sharesArguments = kind === "lambda" && hasCommonArguments(nodes);
    const locals = family.twins.map(({ body }, index) =>
      localsOf(context, movedPartsOf(nodes[index] ?? nodes[0], sharesArguments), body),
    );
    const place = { nodes, locals, sharesArguments };
    const key = [
      kind,
      ...nodes.map((node) => node.getText()),
      ...(locals[0] ?? []).map(({ name }) => name.text),
    ].join("\0");
    const [first = place, ...others] = [...(variations.get(key)?.places ?? []), place];
    variations.set(key, { kind, places: [first, ...others] });
  }
  return [...variations.values()];
}

/** The code that goes into the wrapper. */
export function movedPartsOf(node: ts.Expression, sharesArguments: boolean): ts.Expression[] {
  return [sharesArguments && ts.isCallExpression(node) ? node.expression : node];
}

export function sharedArgumentsOf(
  { nodes: [node], sharesArguments }: Place,
  call: ts.Node = node,
): readonly ts.Expression[] {
  return sharesArguments && ts.isCallExpression(call) ? call.arguments : [];
}

/** Arguments that do some work, and that take no type from their parameters. */
function hasCommonArguments(nodes: Difference): boolean {
  const [first] = nodes;
  if (!ts.isCallExpression(first)) return false;
  const isAlike = (node: ts.Node): boolean =>
    ts.isCallExpression(node) &&
    !ts.isOptionalChain(node) &&
    isPath(node.expression) &&
    node.arguments.map((each) => each.getText()).join() ===
      first.arguments.map((each) => each.getText()).join();
  const isPlain = (argument: ts.Expression): boolean => {
    const node = unwrap(argument);
    return !isLiteral(node) && (isPath(node) || ts.isCallExpression(node) || ts.isAwaitExpression(node));
  };
  return (
    nodes.every(isAlike) &&
    first.arguments.every(isPlain) &&
    first.arguments.some((each) => findAll(each, ts.isCallExpression)[0])
  );
}

/** A wrapper sees its own parameters, though not as narrow as the body has made them. */
function localsOf(context: FileContext, nodes: readonly ts.Node[], body: ts.Node): Capture[] {
  const [site = body] = nodes;
  return capturesOf(context, nodes)
    .filter(isValue)
    .filter(
      (capture) =>
        contains(body, capture.declaration) ||
        (contains(body.parent, capture.declaration) && arrivesNarrowed(context, capture, site)),
    );
}
