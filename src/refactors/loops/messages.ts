import { listed } from "../../data/prose";
import type { RuleName } from "../../data/rules";
import { accumulatorsIn, type Plan } from "./plan";

const PHRASES: Readonly<Record<string, string>> = {
  Set: "a Set of the results",
  Map: "a Map of the results",
  "Object.fromEntries": "an object of the results",
  unique: "a removal of duplicates",
  flat: "a flattening",
  min: "a minimum",
  max: "a maximum",
  uniqBy: "a uniqBy",
  pairwise: "a walk over neighbours",
  runningTotals: "a running total",
  runningOffsets: "a running total",
  groupValuesBy: "a grouping of values",
  has: "a lookup with has",
  addAll: "an addition to a Set",
  deleteAll: "a removal of keys",
  deleteKeys: "a removal of keys",
  removeWhere: "a removal in place",
  deleteWhere: "a removal in place",
  drain: "a draining of a queue",
  drainFromEnd: "a draining of a stack",
  fromKeys: "an object of the keys' values",
  skipCharsWhile: "a scan over characters",
  skipCodesWhile: "a scan over characters",
  anyOf: "a some",
  allOf: "an every",
  concatMap: "a flatMap",
  firstDefined: "a search for the first result",
  firstTruthy: "a search for the first result",
  setAll: "a copy of entries into a Map",
  "Object.assign": "a copy of properties",
  walk: "a walk that a generator could make",
  chunk: "a split into batches",
};

export function messageFor(rule: RuleName, { model: { source }, algorithms, split }: Plan): string {
  if (rule === "for-each") return "This loop is a forEach";
  if (rule === "indexed-loop") {
    if (source.kind === "for-in") return "This loop can walk the object's keys with for-of";
    return source.indexUses.length > 0
      ? "This loop can take its index from for-of"
      : "This loop needs no index: it is a for-of";
  }
  const subject = `This ${source.kind === "for-each" ? "forEach" : "loop"}`;
  if (algorithms.includes("Promise.all"))
    return `${subject} waits in turn; Promise.all would let its rounds overlap`;
  if (!split) return `${subject} is ${algorithms.map(phraseOf).join(", then ")}`;
  const jobs = listed(split.jobs.map(jobOf));
  return split.rest
    ? `${subject} also works out ${jobs}, which can leave it`
    : `${subject} has ${split.jobs.length} jobs: ${jobs}`;
}

function phraseOf(name: string): string {
  return PHRASES[name] ?? `${/^[aeiou]/i.test(name) ? "an" : "a"} ${name}`;
}

function jobOf({ algorithms, statements }: Plan): string {
  const [result] = statements.flatMap(accumulatorsIn);
  return `${phraseOf(algorithms.at(-1) ?? "")} for \`${result?.name.text}\``;
}
