import type { LoopModel } from "../../analysis/loops/model";
import type { RuleName } from "../../data/rules";

const PHRASES: Readonly<Record<string, string>> = {
  Set: "a Set of the results",
  Map: "a Map of the results",
  "Object.fromEntries": "an object of the results",
  unique: "a removal of duplicates",
  flat: "a flattening",
  min: "a minimum",
  max: "a maximum",
  has: "a lookup with has",
};

export function messageFor(rule: RuleName, { source }: LoopModel, algorithms: readonly string[]): string {
  if (rule === "for-each") return "This loop is a forEach";
  if (rule === "indexed-loop") {
    if (source.kind === "for-in") return "This loop can walk the object's keys with for-of";
    return source.indexUses.length > 0
      ? "This loop can take its index from for-of"
      : "This loop needs no index: it is a for-of";
  }
  const phrases = algorithms.map((name) => PHRASES[name] ?? `${/^[aeiou]/i.test(name) ? "an" : "a"} ${name}`);
  return `This ${source.kind === "for-each" ? "forEach" : "loop"} is ${phrases.join(", then ")}`;
}
