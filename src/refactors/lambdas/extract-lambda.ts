import { ts } from "ts-morph";
import { caveat, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { capturesOf, capturesToPass } from "../../analysis/extraction/captures";
import { passingObstacles } from "../../analysis/extraction/passing";
import { tiesOf } from "../../analysis/extraction/ties";
import { classMemberAround, localObstacles, statementAround } from "../../analysis/lambdas/homes";
import type { Role } from "../../analysis/lambdas/roles";
import { isFunctionBoundary, isLoop, type Lambda, quoted } from "../../analysis/syntax";
import { isTypeChecked, typeOf } from "../../analysis/types";
import { capitalised, judgeNaming } from "../extraction/placing";
import type { Verdict } from "../verdict";
import { aboveStatement, atTopLevel, belowMember, type Destination } from "./destination";
import { toBound, toFactory } from "./fix-captures";
import { forwarder, hasJsDoc, usedParameters } from "./forwarder";
import { LABELS, ordered } from "./labels";
import { lambdaNames } from "./names";
import { capturesAsParameters, ownBoundUses, routineOf } from "./signature";
import {
  forwardingObstacles,
  inferenceObstacles,
  move,
  selfReference,
  sourceCaveats,
  type Subject,
  writerFor,
} from "./subject";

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

/** A listener is known by its identity, so where each pass makes a new one, the next pass must too. */
function mayBeShared({ lambda, role }: Subject): boolean {
  return (
    role.kind !== "handler" ||
    !ts.findAncestor(lambda.parent, (node) => isFunctionBoundary(node) || isLoop(node))
  );
}

function toFunction(subject: Subject, label: typeof LABELS.function, destination: Destination): Verdict {
  const { context, lambda } = subject;
  const passed = capturesToPass(context, subject.captures, lambda, destination.host);
  const [bound] = ownBoundUses(lambda);
  const types = writerFor(subject, destination);
  const mayStandAlone =
    passed.length === 0 &&
    label === LABELS.function &&
    (!!bound || (mayBeShared(subject) && !hasJsDoc(lambda) && inferenceObstacles(subject).length === 0));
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
    ...(standsAlone ? [] : [...sourceCaveats(subject), ...forwardingObstacles(subject)]),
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
    ...inferenceObstacles(subject),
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
