import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { headerOf } from "../../analysis/loops/loop-nodes";
import { boundNames, isVariableName, writerOf } from "../../analysis/names/scope";
import { roundsOf, type Rounds } from "../../analysis/rounds";
import { changesIn, isDeclaredIn, placeAt } from "../../analysis/names/changes";
import { contains, findAll, isLambda, isLoop, spanOf } from "../../analysis/syntax";
import { exitsOf, jumpTarget } from "../../analysis/syntax/control-flow";
import {
  entryOf,
  handlerOf,
  opensFile,
  pointAt,
  pointsAfter,
  startOf,
  statementsIn,
  tickOf,
} from "../../analysis/watch/points";
import type { Point } from "../../analysis/watch/points";
import { fixedValuesAround, isReadableAt, readingOf } from "../../analysis/watch/readings";
import { hostOf, type Watchable } from "../../analysis/watch/subject";
import type { Picture } from "../../data/picture";
import { abridge } from "../../data/prose";
import { WATCH_LIMITS } from "../../data/watch";
import type { LoopPlan, Probe, Variable } from "../../data/watch-plan";
import { decisionsOf } from "./decisions";
import { tapsOf } from "./taps";
import { Variables } from "./variables";

const JUMP_LENGTH = 32;

/** The statements' probes come first, so that each has its statement's index. */
export function loopProbes(
  context: FileContext,
  loop: Watchable,
  picture: Picture,
): Omit<LoopPlan, "extent" | "sentence" | "picture"> {
  const rounds = roundsOf(context, loop);
  const isCallback = !isLoop(loop);
  const [pause] = exitsOf(isCallback ? rounds.body : loop).filter(({ kind }) => /await|yield/.test(kind));
  // After its first pause, an async callback runs among those of other elements.
  const statements = statementsIn(rounds.body).filter(
    ({ pos }) => !isCallback || !pause || pos <= pause.node.pos,
  );
  const variables = variablesOf(context, loop, rounds, statements);
  const writes = statements.map((node) =>
    changesIn(context, ownCodeOf(node), rounds.body).flatMap((change) => variables.find(change.node)),
  );
  const taps = tapsOf({ picture, loop, statements, writes, variables });
  const jumps = statements.map((node) => jumpOf(node, loop, rounds, variables));

  const probe = (kind: Probe["kind"], point: Point, ...roles: Variable["role"][]): Probe => ({
    kind,
    at: point.at,
    span: headerOf(loop),
    reads: variables.readableAt(point, variables.withRole(...roles)),
  });
  const inBody = statements.map((node, index): Probe => {
    const roles = index === 0 ? (["given"] as const) : [];
    const read = probe(
      "statement",
      entryOf(node) ?? pointAt(node),
      ...roles,
      "element",
      "local",
      "lasting",
      "detail",
    );
    return { ...read, span: headOf(node), writes: writes[index], jump: jumps[index] };
  });
  const host = hostOf(loop);
  const [start, tick] = isCallback ? [host] : [startOf(loop), tickOf(loop)];
  const ends = pointsAfter(host).filter(({ at }) => at < loop.getStart() || at >= loop.end);
  const handler = handlerOf(host);
  const around = [
    ...(start && !opensFile(host) ? [probe("start", pointAt(start), "given", "lasting")] : []),
    ...(tick ? [probe("tick", pointAt(tick), "lasting")] : []),
    ...ends.map((point) => probe("end", point, "lasting")),
    ...(handler ? [probe("caught", handler, "lasting")] : []),
  ];
  const everywhere = [...statements.map(pointAt), ...ends];
  const identity = fixedValuesAround(context, loop)
    .filter((name) => everywhere.every((point) => isReadableAt(context, name, point)))
    .flatMap((name) => readingOf(context, name) ?? [])
    .slice(0, WATCH_LIMITS.variables);
  return {
    kind: "loop",
    variables: variables.list,
    probes: [...inBody, ...around],
    decisions: decisionsOf(rounds.body, statements),
    taps,
    exhausted: rounds.test ? "the test fails" : "no more elements",
    isCallback,
    identity: pause && !isCallback ? [{ names: ["this"] }, ...identity] : undefined,
  };
}

/** The most telling come first, since there is a limit. */
function variablesOf(
  context: FileContext,
  loop: Watchable,
  rounds: Rounds,
  statements: readonly ts.Node[],
): Variables {
  const variables = new Variables(context);
  const add = (role: Variable["role"], paths: readonly (ts.Expression | undefined)[]) =>
    paths.flatMap((path) =>
      variables.list.length < WATCH_LIMITS.variables ? variables.add(path, role) : [],
    );
  const stepped = rounds.deeds.flatMap(({ inHeader, changes }) =>
    inHeader && statements.length > 0 ? changes : [],
  );
  const elements = add("element", [
    ...elementNamesOf(loop),
    ...stepped.flatMap(({ node, reassigns }) => (reassigns ? [node] : [])),
  ]);
  const lookups = [rounds.test, ...statements.map(ownCodeOf)]
    .flatMap((code) => (code ? findAll(code, ts.isElementAccessExpression) : []))
    .filter((access) => isVariableName(access.argumentExpression) && !writerOf(access));
  const isByElement = ({ argumentExpression }: ts.ElementAccessExpression) =>
    variables.find(argumentExpression).some((index) => elements.includes(index));
  const named = lookups.filter((access) => !ts.isVariableDeclaration(access.parent));
  add("element", named.filter(isByElement).slice(0, 2));
  const scope = isLoop(loop) ? loop : rounds.body.parent;
  const isOfElement = (path: ts.Expression) => {
    const place = placeAt(path);
    return rounds.collection !== undefined && place !== undefined && isDeclaredIn(context, place, scope);
  };
  add(
    "lasting",
    rounds.changed.map(({ node }) => node).filter((node) => !isOfElement(node)),
  );
  const declared = statements
    .filter(ts.isVariableStatement)
    .flatMap((each) => [...each.declarationList.declarations]);
  add(
    "local",
    declared.flatMap(({ name }) => boundNames(name)),
  );
  add("local", named.slice(0, 2));
  add("given", [rounds.collection, ...rounds.read.map(({ node }) => node)]);
  return variables;
}

function elementNamesOf(loop: Watchable): ts.Expression[] {
  if (ts.isCallExpression(loop)) {
    const [callback] = findAll(loop.arguments[0] ?? loop, isLambda);
    return callback?.parameters.slice(0, 2).flatMap(({ name }) => boundNames(name)) ?? [];
  }
  if (!ts.isForOfStatement(loop) && !ts.isForInStatement(loop)) return [];
  const { initializer } = loop;
  if (!ts.isVariableDeclarationList(initializer)) return [initializer];
  return initializer.declarations.flatMap(({ name }) => boundNames(name));
}

/** What a statement evaluates itself, without the statements in it that have probes of their own. */
function ownCodeOf(node: ts.Node): ts.Node {
  return ts.isIfStatement(node) || ts.isSwitchStatement(node) ? node.expression : node;
}

function headOf(node: ts.Node): Probe["span"] {
  return ownCodeOf(node) === node ? spanOf(node) : { start: node.getStart(), end: ownCodeOf(node).end + 1 };
}

function jumpOf(node: ts.Node, loop: Watchable, { exits }: Rounds, variables: Variables): Probe["jump"] {
  const leaves = exits.some((exit) => exit.node === node);
  const skips = ts.isContinueStatement(node)
    ? jumpTarget(node) === loop
    : ts.isReturnStatement(node) && contains(loop, node);
  if (!leaves && !skips) return undefined;
  const [value] = leaves && ts.isReturnStatement(node) ? variables.add(node.expression, "detail") : [];
  return { code: abridge(node.getText().replace(/;$/, ""), JUMP_LENGTH), leaves, value };
}
