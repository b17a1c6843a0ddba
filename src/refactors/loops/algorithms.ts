import { obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { accumulatorOf } from "../../analysis/loops/accumulator";
import { emptyingOf } from "../../analysis/loops/emptied-property";
import type { LoopModel } from "../../analysis/loops/model";
import type { RuleName } from "../../data/rules";
import { isChoice } from "../verdict";
import { attempts, labelOf, withLambdaTwin } from "./attempts";
import { collectArray } from "./collect";
import { count } from "./count";
import { fill, fillNew } from "./fill";
import { fold } from "./fold";
import { group } from "./group";
import { type Brief, note, type Proposal, startJob } from "./job";
import { join } from "./join";
import { collectEntries, collectSet } from "./keyed";
import { partition } from "./partition";
import { propose } from "./result";
import { flag, search } from "./search";

/** The named algorithms that a loop is, or is refused as, best first. */
export function algorithmsFor(context: FileContext, model: LoopModel): Proposal[] {
  const proposals = byTerminal(context, model);
  if (proposals.length > 0 || model.terminal.kind === "for-each") return proposals;
  const job = startJob(context, model);
  note(
    job,
    obstacle(
      "what one step of the body works out cannot be handed to the next in a chain",
      model.terminal.steps[0],
    ),
  );
  return [propose(job, labelOf([model.terminal.kind]), [model.terminal.kind], undefined)];
}

function byTerminal(context: FileContext, model: LoopModel): Proposal[] {
  const { terminal } = model;
  switch (terminal.kind) {
    case "collect": {
      const filled = fillNew(startJob(context, model), terminal);
      const collect = terminal.into === "set" ? collectSet : collectArray;
      return [
        ...(filled ? [filled] : []),
        ...attempts(context, model, (job, strategy) => collect(job, terminal, strategy)),
      ];
    }
    case "partition":
      return [partition(startJob(context, model, false), terminal)];
    case "keyed":
      return attempts(context, model, (job, strategy) => collectEntries(job, terminal, strategy));
    case "group":
      return withLambdaTwin(context, model, (job) => group(job, terminal));
    case "count":
      return attempts(context, model, (job, strategy) => count(job, terminal, strategy));
    case "join":
      return attempts(context, model, (job, strategy) => join(job, terminal, strategy));
    case "fold":
      return attempts(context, model, (job, strategy) => fold(job, terminal, strategy));
    case "fill":
      return [fill(startJob(context, model), terminal)];
    case "search":
      return search(context, model, terminal);
    case "flag":
      return flag(context, model, terminal);
    case "for-each":
      return [];
  }
}

/** False where no algorithm can be advised, found out with as few types as possible. */
export function mayBeAdvised(context: FileContext, model: LoopModel): boolean {
  const { source, stages, terminal } = model;
  const isHintAtMost = terminal.kind === "for-each" || terminal.kind === "partition";
  if (isHintAtMost || stages.some(({ kind }) => kind === "action")) return false;
  const standsAlone =
    (terminal.kind === "join" && terminal.separator !== undefined) ||
    (terminal.kind === "collect" && emptyingOf(context, source, terminal.target) !== undefined);
  if ("target" in terminal && !standsAlone && !accumulatorOf(context, source, terminal.target)) return false;

  const sketch: Brief = { ...model, isSketch: true };
  return byTerminal(context, sketch).some(({ verdict, advice }) => isChoice(verdict) && advice === "advised");
}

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
