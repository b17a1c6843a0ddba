import { ts } from "ts-morph";
import { boundNames } from "../../analysis/names/scope";
import { findAll, isAccess, isLoop, spanOf } from "../../analysis/syntax";
import { rootOf } from "../../analysis/syntax/expressions";
import { tickOf } from "../../analysis/watch/points";
import type { Watchable } from "../../analysis/watch/subject";
import { spanContains } from "../../data/edits";
import type { Lane, Picture, PipelineStep } from "../../data/picture";
import type { Tap } from "../../data/watch-plan";
import type { Variables } from "./variables";

interface Body {
  readonly picture: Picture;
  readonly loop: Watchable;
  /** Those with probes, and the variables that each writes. */
  readonly statements: readonly ts.Node[];
  readonly writes: readonly (readonly number[])[];
  readonly variables: Variables;
}

const NOTHING: Tap = { reach: [], outcome: [], values: [], results: [] };

/** Ties each part of the picture to the probes by its span, so that this knows no algorithm. */
export function tapsOf(body: Body): Tap[] {
  const { picture } = body;
  if (picture.kind === "lanes")
    return [sourceTap(body, picture.source), ...picture.lanes.map((lane) => laneTap(body, lane))];
  if (picture.kind !== "pipeline") return [];
  return picture.steps.map((step, index) => (index === 0 ? sourceTap(body, step) : stepTap(body, step)));
}

/** `items[i]` rather than `i`, where the loop counts through a collection. */
function sourceTap({ loop, variables, statements }: Body, { code }: PipelineStep): Tap {
  const elements = variables.withRole("element");
  const lookup = findAll(loop, ts.isElementAccessExpression).find(
    ({ expression, argumentExpression }) =>
      expression.getText() === code &&
      variables.find(argumentExpression).some((index) => elements.includes(index)),
  );
  if (lookup && !ts.isForOfStatement(loop) && !ts.isForInStatement(loop) && !ts.isCallExpression(loop))
    return { ...NOTHING, values: variables.add(lookup, "detail") };
  const names = elements.filter((index) => "names" in (variables.list[index]?.reading ?? {}));
  if (names.length === 0) return { ...NOTHING, values: cursorOf({ loop, variables, statements }) };
  return { ...NOTHING, values: ts.isCallExpression(loop) ? names.slice(0, 1) : names };
}

/** A walk's element: what its first statement takes from a stack or a queue, or else the variable that its test is about. */
function cursorOf({
  loop,
  variables,
  statements: [first],
}: Pick<Body, "loop" | "variables" | "statements">): number[] {
  const takes =
    first &&
    ts.isVariableStatement(first) &&
    findAll(first, ts.isIdentifier).some(({ text }) => /^(pop|shift)$/.test(text));
  if (takes) return variables.withRole("local").slice(0, 1);
  const test = isLoop(loop) ? tickOf(loop) : undefined;
  const tested = (test ? findAll(test, ts.isIdentifier) : []).flatMap((name) => variables.find(name));
  return tested.filter((index) => variables.list[index]?.role === "lasting").slice(0, 1);
}

function stepTap(body: Body, step: PipelineStep): Tap {
  const { statements, variables, writes } = body;
  const { reach, inside } = probesOf(body, step);
  const isSkip = (node: ts.Node | undefined) =>
    node && (ts.isContinueStatement(node) || ts.isIfStatement(node));
  const declared = inside
    .flatMap((index) => statements[index] ?? [])
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations.flatMap(({ name }) => boundNames(name)));
  const isMap = ["change", "fan-out", "zip", "pairs", "scan"].includes(step.motion);
  return {
    reach,
    outcome: inside.filter((index) => !reach.includes(index) && !isSkip(statements[index])),
    values:
      isMap && declared.length > 0
        ? declared.flatMap((name) => variables.find(name))
        : pathOf(body, step, isMap),
    results: [...new Set([...reach, ...inside].flatMap((index) => writes[index] ?? []))].filter(
      (index) => variables.list[index]?.role === "lasting",
    ),
  };
}

function laneTap(body: Body, lane: Lane): Tap {
  const { reach, inside } = probesOf(body, lane);
  const names = lane.name.split(", ");
  const results = body.variables.list.flatMap(({ name, role }, index) =>
    role === "lasting" && names.includes(name) ? [index] : [],
  );
  const writers = [...reach, ...inside].filter((index) =>
    body.writes[index]?.some((each) => results.includes(each)),
  );
  return { ...NOTHING, reach: writers.length > 0 ? writers : reach, results };
}

/** The innermost statement in which a part starts, and those that lie within it. */
function probesOf(
  { statements }: Body,
  { span }: Lane | PipelineStep,
): { reach: number[]; inside: number[] } {
  if (!span) return { reach: [], inside: [] };
  const first = statements.findLastIndex((node) => node.getStart() <= span.start && span.start < node.end);
  const inside = statements.flatMap((node, index) => (spanContains(span, spanOf(node)) ? [index] : []));
  return { reach: first < 0 ? inside.slice(0, 1) : [first], inside };
}

/** A map's value where that is a path; of a test, the first property of the element that it looks at. */
function pathOf({ loop, variables }: Body, { code, span }: PipelineStep, isWhole: boolean): number[] {
  const own = findAll(loop, ts.isExpression).find(
    (node) => span && spanContains(span, spanOf(node)) && node.getText() === code,
  );
  if (!own || isWhole) return variables.add(own, "detail");
  const ofRound = variables.withRole("element", "local");
  const isOfRound = (path: ts.Expression) =>
    [
      rootOf(path),
      ...findAll(path, ts.isElementAccessExpression).map((access) => access.argumentExpression),
    ].some((part) => variables.find(part).some((index) => ofRound.includes(index)));
  const isValue = (path: ts.Expression) =>
    !(ts.isCallExpression(path.parent) && path.parent.expression === path);
  const detail = findAll(own, isAccess).find((path) => isValue(path) && isOfRound(path));
  return variables.add(detail, "detail");
}
