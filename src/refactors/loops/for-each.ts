import { ts } from "ts-morph";
import { collectionOf } from "../../analysis/types/collections";
import { commentsIn } from "../../analysis/syntax/comments";
import { obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { exitsOf } from "../../analysis/syntax/control-flow";
import { callbackObstacle, isOwnContinue } from "../../analysis/loops/typing/callback-fitness";
import { effectOf } from "../../analysis/loops/loop-nodes";
import type { LoopModel } from "../../analysis/loops/model";
import { pairsOf } from "../../analysis/loops/pairs";
import { stabilityConcerns } from "../../analysis/loops/evidence/stability";
import { callbackTypingObstacle } from "../../analysis/loops/evidence/walk-concerns";
import { isSettled, takesExactly } from "../../analysis/names/plain-functions";
import { quoted, spanOf } from "../../analysis/syntax";
import { copy, parameterList } from "../print/code";
import { BINDS, copyExpr, operand } from "../print/precedence";
import { terminatorAt } from "../print/statements";
import { widthOf } from "../print/style";
import { isChoice, verdictOf, type Label } from "../verdict";
import { rehead } from "./body";
import { bareFunction } from "./callback";
import { keyAndValueCursors, positional } from "./cursor";
import { type Flow, flatly, flowFrom, parametersOf, reversed } from "./flow";
import { demote, isWorthChecking, type Job, note, type Proposal, startJob } from "./job";
import { fixed } from "./layout";
import { propose, roomAt, statementWith } from "./result";

const LAMBDA: Label = { id: "for-each", title: "Rewrite as forEach" };
const BARE: Label = { id: "for-each-function", title: "Rewrite as forEach, with the bare function" };
const BOUND: Label = { id: "for-each-bind", title: "Rewrite as forEach, with bind" };

/** The loop as forEach: with the bare function, a lambda and `bind`, as far as each is right. */
export function forEach(context: FileContext, model: LoopModel): Proposal[] {
  const job = startJob(context, model);
  const { source } = model;
  const { body } = source;
  if (source.kind === "range")
    note(job, obstacle("the loop counts through numbers, and walks no collection"));
  else note(job, callbackObstacle(context, source, body, "forEach"), callbackTypingObstacle(context, source));
  if (job.concerns.length > 0) return [propose(job, LAMBDA, ["forEach"], undefined)];
  const { flow, parameters, followsChanges } = walkOf(job);
  if (isWorthChecking(job)) note(job, ...stabilityConcerns(context, source, body, followsChanges));
  if (source.backward || source.bounds?.to || flow.cursor.mentions(body).length === 0)
    demote(job, "on-request");
  const opening = `${operand(flatly(job, flow), BINDS.member)}.forEach(`;
  const asCall = (label: Label, argument: string): Proposal =>
    propose(
      job,
      label,
      ["forEach"],
      statementWith("", fixed({ text: `${opening}${argument})`, binds: BINDS.member })),
    );
  const effect = body.length === 1 ? effectOf(body[0]) : undefined;
  const arrow = `${parameterList(parameters, job.style)} =>`;
  const short =
    effect && ts.isCallExpression(effect) && isShort(job, `${opening}${arrow} ${copy(effect, job.edits)})`)
      ? effect
      : undefined;
  const lambda = short
    ? asCall(LAMBDA, `${arrow} ${operand(copyExpr(short, job.edits))}`)
    : withBlock(job, `${opening}${arrow}`);
  if (
    !isChoice(lambda.verdict) ||
    !effect ||
    parameters.length !== 1 ||
    source.alias?.parent.parent === body[0]
  )
    return [lambda];
  const [bare, bound] = [bareFunction(job, flow, effect), boundFunction(job, flow, effect)];
  return [...(bare ? [asCall(BARE, bare)] : []), lambda, ...(bound ? [asCall(BOUND, bound)] : [])].filter(
    ({ verdict }) => isChoice(verdict),
  );
}

function walkOf(job: Job): { flow: Flow; parameters: string[]; followsChanges: boolean } {
  const { context } = job;
  const { source } = job.model;
  const { body, collection } = source;
  const opened = flowFrom(job, source, body);
  const pairs = pairsOf(context, source);
  if (pairs?.of === "map") {
    const [key, value] = keyAndValueCursors(job, source, pairs);
    const flow = { ...opened, head: copyExpr(pairs.owner), cursor: value };
    return {
      flow,
      parameters: positional(job, [value.parameter(body), key.parameter(body)]),
      followsChanges: true,
    };
  }
  const { kind, owner } = collectionOf(context, collection);
  const set = [collection, owner].find(
    (node) =>
      node && collectionOf(context, node).kind === "set" && !collection.getText().endsWith("entries()"),
  );
  const flow = set ? { ...opened, head: copyExpr(set) } : source.backward ? reversed(job, opened) : opened;
  if (!set && flow.shape === "iterable") {
    const cause =
      kind === "string"
        ? "a string"
        : kind === "map"
          ? "walked by whole entries"
          : "only known to be iterable";
    note(job, obstacle(`${quoted(collection)} is ${cause}, so it has no forEach that fits`, collection));
  }
  return {
    flow,
    parameters: parametersOf(job, flow, body),
    followsChanges: !!set || flow.shape === "iterator",
  };
}

function isShort(job: Job, code: string): boolean {
  const { statement, bodyNode } = job.model.source;
  const hasComments = commentsIn(job.context.file, spanOf(bodyNode), bodyNode).length > 0;
  return !hasComments && !code.includes("\n") && widthOf(code) <= roomAt(job, statement).first;
}

function withBlock(job: Job, header: string): Proposal {
  const { source } = job.model;
  const edits = (): ReturnType<typeof rehead> => {
    const skips = source.body.flatMap(exitsOf).filter((exit) => isOwnContinue(source, exit));
    const returns = skips.map(({ node }) => ({
      start: node.getStart(),
      end: (node as ts.ContinueStatement).label?.end ?? node.getStart() + "continue".length,
      text: "return",
    }));
    return rehead(job, {
      header,
      closer: `)${terminatorAt(source.statement)}`,
      edits: [...job.edits, ...returns],
      keepsLabels: false,
      needsBlock: true,
    });
  };
  return { verdict: verdictOf(LAMBDA, job.concerns, edits), advice: job.advice, algorithms: ["forEach"] };
}

const MOST_BOUND_ARGUMENTS = 4;

/** `send(text, item)` as `send.bind(null, text)`, where what is bound cannot change. */
function boundFunction({ context, model }: Job, flow: Flow, call: ts.Expression): string | undefined {
  if (!ts.isCallExpression(call) || ts.isOptionalChain(call) || call.typeArguments) return undefined;
  const callee = call.expression;
  const [last, leading] = [call.arguments.at(-1), call.arguments.slice(0, -1)];
  const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
  if (
    !last ||
    !flow.cursor.is(last) ||
    leading.length > MOST_BOUND_ARGUMENTS ||
    (!receiver && leading.length === 0)
  )
    return undefined;
  const isReady = [receiver ?? callee, ...leading].every((part) =>
    isSettled(context, part, model.source.statement),
  );
  if (!isReady || !takesExactly(context, callee, call.arguments.length)) return undefined;
  return `${copy(callee)}.bind(${[receiver ? copy(receiver) : "null", ...leading.map((part) => copy(part))].join(", ")})`;
}
