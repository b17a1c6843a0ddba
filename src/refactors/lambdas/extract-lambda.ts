import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { type Capture, capturesOf, capturesToPass } from "../../analysis/extraction/captures";
import { fixingObstacles, passingObstacles } from "../../analysis/extraction/passing";
import { tiesOf } from "../../analysis/extraction/ties";
import { classMemberAround, localObstacles, statementAround } from "../../analysis/lambdas/homes";
import type { Role } from "../../analysis/lambdas/roles";
import { occurrencesIn } from "../../analysis/scope";
import { isFunctionBoundary, isLoop, type Lambda, quoted, spanOf } from "../../analysis/syntax";
import { isTypeChecked, typeOf } from "../../analysis/types";
import type { Edit } from "../../data/finding";
import { capitalised, judgeNaming } from "../extraction/placing";
import { printArrow, printFunction, type Routine, typeComment } from "../extraction/routine";
import { TypeWriter } from "../extraction/type-writer";
import { block, place } from "../print/code";
import { commentLines, lostComments } from "../print/statements";
import type { Verdict } from "../verdict";
import { aboveStatement, atTopLevel, belowMember, type Destination } from "./destination";
import { forwarder, hasJsDoc, usedParameters } from "./forwarder";
import { LABELS, ordered } from "./labels";
import { lambdaNames } from "./names";
import { capturesAsParameters, ownBoundUses, predicateOf, routineOf } from "./signature";

interface Subject {
  readonly context: FileContext;
  readonly lambda: Lambda;
  readonly role: Role;
  readonly captures: readonly Capture[];
}

/** Every way to give a lambda a name, best first. */
export function extractLambda(context: FileContext, lambda: Lambda, role: Role): Verdict[] {
  // A lambda's parameters have their types only once the call around it is resolved.
  if (isTypeChecked(context) && ts.isCallExpression(lambda.parent)) typeOf(context, lambda.parent);
  const subject = { context, lambda, role, captures: capturesOf(context, [lambda]) };
  const names = lambdaNames(context, lambda, role);
  const ties = tiesOf(context, lambda);
  const top = atTopLevel(context, lambda, names, ties);
  const passed = capturesToPass(context, subject.captures, lambda, top.host);
  const member = ties.length > 0 ? classMemberAround(lambda) : undefined;
  const statement = statementAround(lambda);
  const factoryNames = names.map((name) => `create${capitalised(name)}`);
  const verdicts = [
    toFunction(subject, LABELS.function, top),
    ...(member ? [toFunction(subject, LABELS.method, belowMember(context, lambda, member, names))] : []),
    ...(statement === top.host && passed.length === 0 && ties.length === 0
      ? []
      : [toLocal(subject, statement, names)]),
    ...(passed.length > 0
      ? [toFactory(subject, atTopLevel(context, lambda, factoryNames, ties), passed)]
      : []),
    ...(passed.length > 0 ? [toBound(subject, top, passed)] : []),
  ];
  return ordered(verdicts, passed.length);
}

function writerFor({ context, lambda, captures }: Subject, { host }: Destination): TypeWriter {
  const types = new TypeWriter(context, lambda, host);
  types.carry([lambda], captures);
  return types;
}

function selfReference({ context, lambda }: Subject): Concern[] {
  const [use] = lambda.name ? occurrencesIn(context, lambda.name, lambda.body) : [];
  return use ? [obstacle(`it refers to itself as ${quoted(use)}`, use)] : [];
}

/** The declaration, with the comments of the lambda's head above it, and `use` in the lambda's place. */
function move({ context, lambda }: Subject, destination: Destination, routine: Routine, use: string): Edit[] {
  const lost = lostComments(lambda, spanOf(lambda), `${printFunction("kept", routine)}\n(${use})`);
  return [
    destination.declare(routine, commentLines(lambda, lost)),
    { ...spanOf(lambda), text: place(context.file, lambda.getStart(), use) },
  ];
}

/** A listener is known by its identity, so where each pass makes a new one, the next pass must too. */
function mayBeShared({ lambda, role }: Subject): boolean {
  return (
    role.kind !== "handler" ||
    !ts.findAncestor(lambda.parent, (node) => isFunctionBoundary(node) || isLoop(node))
  );
}

function toFunction(subject: Subject, label: typeof LABELS.function, destination: Destination): Verdict {
  const { context, lambda, role } = subject;
  const passed = capturesToPass(context, subject.captures, lambda, destination.host);
  const [bound] = ownBoundUses(lambda);
  const types = writerFor(subject, destination);
  const mayStandAlone =
    passed.length === 0 &&
    label === LABELS.function &&
    (!!bound || (mayBeShared(subject) && !hasJsDoc(lambda)));
  const kept = mayStandAlone ? lambda.parameters : usedParameters(context, lambda);
  const own = routineOf(context, types, lambda, kept);
  const extra = capturesAsParameters(context, types, passed, lambda);
  const capturesFirst = own.parameters.some(
    ({ isRest, isOptional, initializer }) => isRest || isOptional || initializer,
  );
  const routine = {
    ...own,
    typeParameters: [...types.typeParameters, ...own.typeParameters],
    parameters: capturesFirst ? [...extra, ...own.parameters] : [...own.parameters, ...extra],
  };
  const standsAlone = mayStandAlone && types.typeParameters.length === 0;
  const takesFixtures = role.kind === "test" && lambda.parameters.some(({ name }) => !ts.isIdentifier(name));
  const concerns = [
    ...destination.concerns,
    ...selfReference(subject),
    ...passingObstacles(context, passed, { roots: [lambda], site: lambda }),
    ...types.obstacles,
    ...(bound && !standsAlone
      ? [obstacle(`it has its own ${quoted(bound)}, which a call would not hand on`, bound)]
      : []),
    ...(bound && !mayBeShared(subject)
      ? [caveat("every pass would hand over the same function, not a new one")]
      : []),
    ...(takesFixtures && !standsAlone
      ? [caveat("a test runner may read its fixtures from the parameter's pattern")]
      : []),
  ];
  return judgeNaming(context, label, concerns, () => {
    const captured = extra.map(({ binding }) => binding);
    const [before, after] = capturesFirst ? [captured, []] : [[], captured];
    const call = { callee: destination.callee, routine, carried: types.typeParameters, kept, before, after };
    return move(
      subject,
      destination,
      routine,
      standsAlone ? destination.callee : forwarder(context, lambda, call),
    );
  });
}

function toLocal(subject: Subject, statement: ts.Node, names: readonly string[]): Verdict {
  const { context, lambda, captures } = subject;
  const obstacles = localObstacles(context, lambda, statement, captures);
  const destination = aboveStatement(context, statement, names, obstacles, ts.isArrowFunction(lambda));
  const types = writerFor(subject, destination);
  const routine = routineOf(context, types, lambda);
  const repeats = ts.findAncestor(lambda.parent, (node) =>
    node === statement.parent ? "quit" : isFunctionBoundary(node) || isLoop(node),
  );
  const concerns = [
    ...obstacles,
    ...selfReference(subject),
    ...types.obstacles,
    ...types.typeParameters.map(({ name }) =>
      obstacle(`${quoted(name)} exists only inside this statement`, name),
    ),
    ...(repeats && !mayBeShared(subject)
      ? [caveat("every pass would hand over the same function, not a new one")]
      : []),
  ];
  return judgeNaming(context, LABELS.local, concerns, () =>
    move(subject, destination, routine, destination.callee),
  );
}

function fixingConcerns(subject: Subject, destination: Destination, passed: readonly Capture[]): Concern[] {
  const { context, lambda } = subject;
  return [
    ...destination.concerns,
    ...selfReference(subject),
    ...passingObstacles(context, passed, { roots: [lambda], site: lambda }),
    ...fixingObstacles(context, passed, lambda),
  ];
}

function toFactory(subject: Subject, destination: Destination, passed: readonly Capture[]): Verdict {
  const { context, lambda } = subject;
  const types = writerFor(subject, destination);
  const inner = routineOf(context, types, lambda);
  const parameters = capturesAsParameters(context, types, passed, lambda);
  const { style, notation } = inner;
  const concerns = [...fixingConcerns(subject, destination, passed), ...types.obstacles];
  return judgeNaming(context, LABELS.factory, concerns, () => {
    const closure = ts.isArrowFunction(lambda)
      ? printArrow("return ", inner, style.width - style.indent.length)
      : `return ${printFunction("", inner)}`;
    const body = block([typeComment(inner) + closure + style.semicolon], style);
    const { typeParameters } = types;
    const typeArguments =
      notation === "annotations" ? typeParameters.map(({ name }) => name.text).join(", ") : "";
    const values = parameters.map(({ binding }) => binding).join(", ");
    const use = `${destination.callee}${typeArguments && `<${typeArguments}>`}(${values})`;
    return move(subject, destination, { style, notation, typeParameters, parameters, body }, use);
  });
}

function toBound(subject: Subject, destination: Destination, passed: readonly Capture[]): Verdict {
  const { context, lambda } = subject;
  const types = writerFor(subject, destination);
  const own = routineOf(context, types, lambda);
  const extra = capturesAsParameters(context, types, passed, lambda);
  const { strictBindCallApply, strict } = context.program.getCompilerOptions();
  const losses = [
    ownBoundUses(lambda).length > 0 && "it has its own `this` or `arguments`, which bind would change",
    own.typeParameters.length + types.typeParameters.length > 0 && "bind would erase its type parameters",
    isTypeChecked(context) && !!predicateOf(context, lambda) && "bind would erase its type predicate",
    isTypeChecked(context) &&
      !(strictBindCallApply ?? strict ?? true) &&
      "without `strictBindCallApply`, bind gives `any`",
  ].flatMap((reason) => (reason ? [obstacle(reason)] : []));
  const hidesPattern =
    subject.role.kind === "test" && lambda.parameters.some(({ name }) => !ts.isIdentifier(name));
  const concerns = [
    ...fixingConcerns(subject, destination, passed),
    ...types.obstacles,
    ...losses,
    ...(hidesPattern ? [caveat("a test runner may read its fixtures from the parameter's pattern")] : []),
  ];
  return judgeNaming(context, LABELS.bind, concerns, () => {
    const use = `${destination.callee}.bind(null, ${extra.map(({ binding }) => binding).join(", ")})`;
    return move(subject, destination, { ...own, parameters: [...extra, ...own.parameters] }, use);
  });
}
