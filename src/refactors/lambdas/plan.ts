import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { type Capture, capturesOf, capturesToPass } from "../../analysis/extraction/captures";
import { ownBoundUses, tiesOf } from "../../analysis/extraction/ties";
import { callInferringFrom, hasJsDoc, mayBeShared, usedParameters } from "../../analysis/lambdas/callers";
import { classMemberAround } from "../../analysis/lambdas/homes";
import type { Role } from "../../analysis/lambdas/roles";
import { contains, type Lambda } from "../../analysis/syntax";
import { exitsOf } from "../../analysis/syntax/control-flow";
import { isTypeChecked, typeOf } from "../../analysis/types";
import { capitalised } from "../extraction/placing";
import type { Signature } from "../extraction/routine";
import { type TypeGap, TypeWriter } from "../extraction/type-writer";
import { styleOf } from "../print/style";
import type { Label } from "../verdict";
import { aboveStatement, atTopLevel, belowMember, type Home } from "../extraction/homes";
import { LABELS } from "./labels";
import { capturesAsParameters, signatureOf } from "./signature";

interface Common {
  readonly label: Label;
  readonly home: Home;
  /** The captures that become parameters. */
  readonly passed: readonly Capture[];
  /** That of the new function. */
  readonly signature: Signature;
  /** The type parameters that come along from the code around. */
  readonly carried: readonly ts.TypeParameterDeclaration[];
  readonly gaps: readonly TypeGap[];
}

export interface LambdaExtraction extends Common {
  /** What takes the lambda's place: the function's name, a lambda that calls it, or a closure over the captures. */
  readonly use: "name" | "forwarder" | "factory" | "bind";
  readonly site: Lambda;
  readonly role: Role;
  /** The lambda's parameters that the function takes. */
  readonly kept: readonly ts.ParameterDeclaration[];
  readonly capturesFirst: boolean;
  /** That of the closure that a factory returns. */
  readonly closure?: Signature;
}

/** The loop stays, and its body is one call. */
export interface BodyExtraction extends Common {
  readonly use: "call";
  readonly site: ts.Block;
  readonly loop: ts.IterationStatement;
  /** The jumps that become `return`. */
  readonly continues: readonly ts.BreakOrContinueStatement[];
}

export type Extraction = LambdaExtraction | BodyExtraction;

interface Subject {
  readonly context: FileContext;
  readonly site: Lambda;
  readonly role: Role;
  readonly captures: readonly Capture[];
}

/** Every way to give a lambda a name. */
export function lambdaPlans(
  context: FileContext,
  site: Lambda,
  role: Role,
  names: readonly string[],
): LambdaExtraction[] {
  // A lambda's parameters have their types only once the call around it is resolved.
  if (isTypeChecked(context) && ts.isCallExpression(site.parent)) typeOf(context, site.parent);
  const subject = { context, site, role, captures: capturesOf(context, [site]) };
  const isTied = tiesOf(context, site).length > 0;
  const top = asFunction(subject, LABELS.function, atTopLevel(context, site, names));
  const member = isTied ? classMemberAround(site) : undefined;
  const local = aboveStatement(context, site, names);
  const hasCaptures = top.passed.length > 0;
  const factory = atTopLevel(
    context,
    site,
    names.map((name) => `create${capitalised(name)}`),
  );
  return [
    top,
    ...(member ? [asFunction(subject, LABELS.method, belowMember(context, member, names))] : []),
    ...(local.host !== top.home.host || hasCaptures || isTied
      ? [planOf(subject, LABELS.local, local, "name", [])]
      : []),
    ...(hasCaptures
      ? [asFactory(subject, factory, top.passed), planOf(subject, LABELS.bind, top.home, "bind", top.passed)]
      : []),
  ];
}

function asFunction(subject: Subject, label: Label, home: Home): LambdaExtraction {
  const { context, site, role, captures } = subject;
  const passed = capturesToPass(context, captures, site, home.host);
  const needsLambda = !mayBeShared(site, role) || hasJsDoc(site) || !!callInferringFrom(context, site);
  const mayStandAlone =
    passed.length === 0 && home.kind === "top" && (!needsLambda || ownBoundUses(site).length > 0);
  const alone = mayStandAlone ? planOf(subject, label, home, "name", passed) : undefined;
  return alone?.carried.length === 0 ? alone : planOf(subject, label, home, "forwarder", passed);
}

function planOf(
  { context, site, role, captures }: Subject,
  label: Label,
  home: Home,
  use: LambdaExtraction["use"],
  passed: readonly Capture[],
): LambdaExtraction {
  const types = writerFor(context, site, captures, home);
  const kept = use === "forwarder" ? usedParameters(context, site) : site.parameters;
  const own = signatureOf(context, types, site, kept);
  const extra = capturesAsParameters(context, types, passed, site);
  const capturesFirst =
    use !== "forwarder" ||
    own.parameters.some(({ isRest, isOptional, initializer }) => isRest || isOptional || initializer);
  const { typeParameters: carried, gaps } = types;
  const signature = {
    ...own,
    typeParameters: [...carried, ...own.typeParameters],
    parameters: capturesFirst ? [...extra, ...own.parameters] : [...own.parameters, ...extra],
  };
  return { use, label, site, role, home, passed, kept, capturesFirst, signature, carried, gaps };
}

function asFactory(subject: Subject, home: Home, passed: readonly Capture[]): LambdaExtraction {
  const plan = planOf(subject, LABELS.factory, home, "factory", passed);
  const { notation, style, parameters } = plan.signature;
  return {
    ...plan,
    signature: {
      notation,
      style,
      typeParameters: plan.carried,
      parameters: parameters.slice(0, passed.length),
    },
    closure: {
      ...plan.signature,
      typeParameters: subject.site.typeParameters ?? [],
      parameters: parameters.slice(passed.length),
    },
  };
}

/** Every way to move a loop's body into a function. */
export function bodyPlans(
  context: FileContext,
  loop: ts.IterationStatement,
  site: ts.Block,
  names: readonly string[],
): BodyExtraction[] {
  const captures = capturesOf(context, [site]);
  const exits = exitsOf(site);
  const isAsync = exits.some(({ kind }) => kind === "await");
  const continues = exits.flatMap((exit) =>
    exit.kind === "continue" && exit.target === loop ? exit.node : [],
  );
  const isOfLoop = ({ declaration }: Capture): number => Number(contains(loop, declaration));
  const planAt = (label: Label, home: Home): BodyExtraction => {
    const passed = capturesToPass(context, captures, site, home.host).toSorted(
      (a, b) => isOfLoop(b) - isOfLoop(a),
    );
    const types = writerFor(context, site, captures, home);
    const parameters = capturesAsParameters(context, types, passed, site);
    const { notation, typeParameters, gaps } = types;
    const returns = isAsync ? "Promise<void>" : "void";
    const signature = {
      notation,
      style: styleOf(context.file),
      isAsync,
      typeParameters,
      parameters,
      returns,
    };
    return {
      use: "call",
      label,
      site,
      loop,
      continues,
      home,
      passed,
      signature,
      carried: typeParameters,
      gaps,
    };
  };
  const [top, local] = [atTopLevel(context, site, names), aboveStatement(context, site, names)];
  const member = tiesOf(context, site).length > 0 ? classMemberAround(site) : undefined;
  return [
    planAt(LABELS.function, top),
    ...(member ? [planAt(LABELS.method, belowMember(context, member, names))] : []),
    ...(local.host === top.host ? [] : [planAt(LABELS.local, local)]),
  ];
}

function writerFor(
  context: FileContext,
  site: ts.Node,
  captures: readonly Capture[],
  { host }: Home,
): TypeWriter {
  const types = new TypeWriter(context, site, host);
  types.carry([site], captures);
  return types;
}
