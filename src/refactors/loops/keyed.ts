import { ts } from "ts-morph";
import { caveat, obstacle } from "../../analysis/concern";
import {
  type Accumulator,
  accumulatorOf,
  isEmptyCollection,
  readsResultObstacle,
} from "../../analysis/loops/accumulator";
import { usesFitElement } from "../../analysis/loops/typing/later-uses";
import { type CollectTerminal, type KeyedTerminal, leavesOf } from "../../analysis/loops/model";
import { quoted, unwrap } from "../../analysis/syntax";
import { globalNameOf, isAlways, isJavaScript, isTypeChecked, typeOf } from "../../analysis/types";
import { copy } from "../print/code";
import { BINDS, copyExpr, expr, operand } from "../print/precedence";
import { isSelfTyped, looseAnnotation, typeArgumentsOf, writtenType } from "./annotation";
import { labelOf } from "./attempts";
import { yieldOf } from "./collect";
import { asArray, layoutOf, needsGlobal } from "./flow";
import { demote, type Job, note, type Proposal } from "./job";
import { enclosed, type Layout } from "./layout";
import { hasJsDocType, intoAccumulator, propose } from "./result";
import { codeInside, type Strategy, type Values, valuesOf, type Yield } from "./values";

const KINDS = { set: "Set", map: "Map", object: "object" } as const;

/** The accumulator, if it starts as an empty Set, Map or object; else notes why not. */
export function emptyAccumulator(
  job: Job,
  target: ts.Expression,
  into: keyof typeof KINDS,
  parts: readonly ts.Node[],
): Accumulator | undefined {
  const { context } = job;
  const { source, stages } = job.model;
  const accumulator = accumulatorOf(context, source, target);
  const initial = accumulator?.initial && unwrap(accumulator.initial);
  const isStandard = initial && (!ts.isNewExpression(initial) || globalNameOf(context, initial.expression));
  if (!isStandard || isEmptyCollection(initial) !== into) {
    return void note(
      job,
      obstacle(`${quoted(target)} does not start as an empty ${KINDS[into]} made for this loop`, target),
    );
  }
  note(job, readsResultObstacle(context, target, [...codeInside(source, stages), ...parts]));
  return accumulator;
}

function iterableOf(job: Job, { flow }: Values): Layout {
  return layoutOf(job, flow.shape === "range" ? asArray(job, flow) : flow);
}

function isUntyped({ context }: Job, accumulator: Accumulator): boolean {
  const isTyped = writtenType(accumulator) ?? typeArgumentsOf(accumulator)[0] ?? accumulator.reset;
  return isTypeChecked(context) && !isTyped && !hasJsDocType(accumulator.declaration);
}

/** A loop that adds to a new Set. */
export function collectSet(job: Job, terminal: CollectTerminal, strategy: Strategy): Proposal | undefined {
  const given = yieldOf(job, terminal);
  const accumulator = emptyAccumulator(job, terminal.target, "set", given.parts);
  if (!accumulator) return propose(job, labelOf(["Set"]), ["Set"], undefined);
  const values = valuesOf(job, job.model.source, job.model.stages, given, strategy);
  if (!values) return undefined;
  const leaves = leavesOf(terminal.value);
  const types = leaves.map((leaf) => typeOf(job.context, leaf));
  const [argument] = typeArgumentsOf(accumulator);
  const isNeedless =
    argument &&
    types.every((type) => type === job.context.checker.getTypeFromTypeNode(argument)) &&
    ts.isToken(argument) &&
    leaves.every((leaf) => isSelfTyped(job, leaf));
  const leansOnAny =
    isUntyped(job, accumulator) &&
    !types.every((type) => usesFitElement(job.context, accumulator.laterUses, type));
  const typeArgument = leansOnAny
    ? looseAnnotation(job, accumulator, "any")
    : argument && !isNeedless
      ? copy(argument)
      : undefined;
  const set = enclosed(
    `new Set${typeArgument ? `<${typeArgument}>` : ""}(`,
    iterableOf(job, values),
    ")",
    job.style,
  );
  const written = writtenType(accumulator);
  const algorithms = [...values.algorithms, "Set"];
  return propose(
    job,
    labelOf(algorithms),
    algorithms,
    intoAccumulator(job, accumulator, set, written && copy(written)),
  );
}

/** A loop that fills a new Map or object, one entry for each element. */
export function collectEntries(job: Job, terminal: KeyedTerminal, strategy: Strategy): Proposal | undefined {
  const { context, style } = job;
  const { source, stages } = job.model;
  const { target, key, value, into } = terminal;
  const name = into === "map" ? "Map" : "Object.fromEntries";
  const accumulator = emptyAccumulator(job, target, into, [key, value]);
  if (!accumulator) return propose(job, labelOf([name]), [name], undefined);
  // Only the last call of a chain is told that a pair is wanted, and not an array.
  const needsConst =
    isTypeChecked(context) && (strategy === "one-pass" || stages.some(({ kind }) => kind === "flat-map"));
  if (needsConst && (isJavaScript(context.file) || ![key, value].every((part) => isSelfTyped(job, part)))) {
    note(job, obstacle("the compiler would take the nested pairs for plain arrays", terminal.steps[0]));
  }
  const pair = (): string => `[${[key, value].map((part) => operand(copyExpr(part, job.edits))).join(", ")}]`;
  const given: Yield = {
    parts: [key, value],
    pair: [key, value],
    print: () => (needsConst ? expr(`${pair()} as const`, BINDS.relation) : expr(pair())),
  };
  const values = valuesOf(job, source, stages, given, strategy);
  if (!values) return undefined;
  const last = values.flow.calls.at(-1)?.callback;
  const hasBlock = typeof last === "object" && last.statements.length > 0;
  if (hasBlock || value.getText().includes("\n") || (into === "object" && values.algorithms.length === 0))
    demote(job);
  const opening =
    into === "map"
      ? `new Map${mapTypeArguments(job, accumulator)}(`
      : objectOpening(job, terminal, accumulator);
  const written = writtenType(accumulator);
  const algorithms = [...values.algorithms, name];
  const result = enclosed(opening, iterableOf(job, values), ")", style);
  return propose(
    job,
    labelOf(algorithms),
    algorithms,
    intoAccumulator(job, accumulator, result, written && copy(written)),
  );
}

function mapTypeArguments(job: Job, accumulator: Accumulator): string {
  const leansOnAny =
    isUntyped(job, accumulator) &&
    !usesFitElement(job.context, accumulator.laterUses, job.context.checker.getUnknownType());
  const text = leansOnAny
    ? looseAnnotation(job, accumulator, "any, any")
    : typeArgumentsOf(accumulator)
        .map((node) => copy(node))
        .join(", ");
  return text ? `<${text}>` : "";
}

function objectOpening(job: Job, { key, target }: KeyedTerminal, accumulator: Accumulator): string {
  const { context } = job;
  needsGlobal(job, "Object", "fromEntries");
  const type = typeOf(context, target);
  const isOpen =
    (type.getStringIndexType() ?? type.getNumberIndexType()) &&
    type.getProperties().length === 0 &&
    !type.isTypeParameter();
  const isAnyType = (type.flags & ts.TypeFlags.Any) !== 0 && writtenType(accumulator) !== undefined;
  if (isTypeChecked(context) && !isOpen && !isAnyType) {
    note(
      job,
      obstacle(
        `Object.fromEntries gives an object with any string as key, which is not the type of ${quoted(target)}`,
        target,
      ),
    );
  }
  if (!isAlways(context, typeOf(context, key), ts.TypeFlags.NumberLike)) {
    note(
      job,
      caveat(`this assumes that ${quoted(key)} is never "__proto__", which an assignment treats apart`, key),
    );
  }
  return "Object.fromEntries(";
}
