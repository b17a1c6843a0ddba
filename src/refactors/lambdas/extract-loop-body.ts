import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { type Exit, exitsOf } from "../../analysis/syntax/control-flow";
import { type Capture, capturesOf, capturesToPass, isValue } from "../../analysis/extraction/captures";
import { passingObstacles, wrappingObstacles } from "../../analysis/extraction/passing";
import { tiesOf } from "../../analysis/extraction/ties";
import { classMemberAround, statementAround } from "../../analysis/lambdas/homes";
import { isReference, reliesOnNarrowing } from "../../analysis/inference/narrowing";
import { contains, findAll, quoted, siblingsOf, spanOf } from "../../analysis/syntax";
import { isTypeChecked } from "../../analysis/types";
import { judgeNaming, roomAt, withList } from "../extraction/placing";
import type { Routine } from "../extraction/routine";
import { TypeWriter } from "../extraction/type-writer";
import { block, copy, place } from "../print/code";
import { styleOf, widthOf } from "../print/style";
import type { Label, Verdict } from "../verdict";
import { aboveStatement, atTopLevel, belowMember, callTo, type Destination } from "./destination";
import { LABELS, ordered } from "./labels";
import { bodyNames } from "./names";
import { capturesAsParameters } from "./signature";

interface Subject {
  readonly context: FileContext;
  readonly loop: ts.IterationStatement;
  readonly body: ts.Block;
  readonly captures: readonly Capture[];
  readonly exits: readonly Exit[];
}

/** Every way to move a loop's body into a function, best first. The loop stays. */
export function extractLoopBody(
  context: FileContext,
  loop: ts.IterationStatement,
  body: ts.Block,
): Verdict[] {
  const captures = capturesOf(context, [body]);
  const subject = { context, loop, body, captures, exits: exitsOf(body) };
  const names = bodyNames(loop);
  const ties = tiesOf(context, body);
  const top = atTopLevel(context, body, names, ties);
  const member = ties.length > 0 ? classMemberAround(body) : undefined;
  const statement = statementAround(body);
  const isBare = !siblingsOf(loop) && !ts.isLabeledStatement(loop.parent);
  const local = aboveStatement(
    context,
    statement,
    names,
    isBare ? [obstacle("no statement can go before the loop")] : [],
    true,
  );
  const verdicts = [
    toFunction(subject, LABELS.function, top),
    ...(member ? [toFunction(subject, LABELS.method, belowMember(context, body, member, names))] : []),
    ...(statement === top.host ? [] : [toFunction(subject, LABELS.local, local)]),
  ];
  return ordered(verdicts, capturesToPass(context, captures.filter(isValue), body, top.host).length);
}

function exitConcerns({ loop, exits }: Subject): Concern[] {
  return exits.flatMap((exit) => {
    if (exit.kind === "await")
      return caveat("awaiting the function lets other tasks run a little earlier in each round");
    if (exit.kind === "continue" && exit.target === loop) return [];
    return obstacle(`${quoted(exit.node)} would not reach the loop from inside a function`, exit.node);
  });
}

/** What runs right after the body may count on what the body has ruled out by throwing. */
function headerObstacles({ context, loop, body }: Subject): Concern[] {
  const next = ts.isDoStatement(loop)
    ? loop.expression
    : ts.isForStatement(loop)
      ? loop.incrementor
      : undefined;
  if (!next || !isTypeChecked(context) || findAll(body, ts.isThrowStatement).length === 0) return [];
  const reference = findAll(next, isReference).find((each) => reliesOnNarrowing(context, each));
  return reference
    ? [obstacle(`the loop's header relies on the body narrowing ${quoted(reference)}`, reference)]
    : [];
}

function toFunction(subject: Subject, label: Label, destination: Destination): Verdict {
  const { context, loop, body, captures, exits } = subject;
  const style = styleOf(context.file);
  const isOfLoop = ({ declaration }: Capture): number => Number(contains(loop, declaration));
  const passed = capturesToPass(context, captures, body, destination.host).toSorted(
    (a, b) => isOfLoop(b) - isOfLoop(a),
  );
  const types = new TypeWriter(context, body, destination.host);
  types.carry([body], captures);
  const parameters = capturesAsParameters(context, types, passed, body);
  const isPassed = (reference: ts.Node): boolean =>
    passed.some(({ mentions }) => mentions.some((each) => each === reference));
  const concerns = [
    ...exitConcerns(subject),
    ...headerObstacles(subject),
    ...destination.concerns,
    ...passingObstacles(context, passed, { roots: [body], site: body }),
    ...wrappingObstacles(context, [body], body, captures, isPassed),
    ...types.obstacles,
  ];
  return judgeNaming(context, label, concerns, () => {
    const isAsync = exits.some(({ kind }) => kind === "await");
    const returns = exits.flatMap((exit) =>
      exit.kind === "continue"
        ? {
            start: exit.node.getStart(),
            end: exit.node.label?.end ?? exit.node.getStart() + "continue".length,
            text: "return",
          }
        : [],
    );
    const routine: Routine = {
      notation: types.notation,
      style,
      isAsync,
      typeParameters: types.typeParameters,
      parameters,
      returns: isAsync ? "Promise<void>" : "void",
      body: copy(body, returns),
    };
    const callee = (isAsync ? "await " : "") + callTo(destination.callee, routine, types.typeParameters);
    const values = parameters.map(({ binding }) => binding);
    const call = withList(
      callee,
      values,
      style.semicolon,
      style,
      roomAt(loop, style) - widthOf(style.indent),
    );
    return [
      destination.declare(routine),
      { ...spanOf(body), text: place(context.file, body.getStart(), block([call], style)) },
    ];
  });
}
