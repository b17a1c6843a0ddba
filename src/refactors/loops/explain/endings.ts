import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import {
  type CollectTerminal,
  expressionsOf,
  innermostSource,
  isBranch,
  type KeyedTerminal,
  type LoopModel,
  type PartitionTerminal,
  type Value,
} from "../../../analysis/loops/model";
import type { RemoveTerminal } from "../../../analysis/loops/model/terminals";
import { occurrencesOf } from "../../../analysis/names/scope";
import { unwrap } from "../../../analysis/syntax";
import { exitsOf } from "../../../analysis/syntax/control-flow";
import { sameSyntax } from "../../../analysis/syntax/expressions";
import type { Span } from "../../../data/finding";
import type { Part } from "../../../data/picture";
import { derivedScenes } from "./derived";
import { foldScenes, joinScenes } from "./folds";
import { helperScenes, pairingScenes } from "./helpers";
import { stageScenes } from "./loop-scenes";
import { type Ending, mapScene, quote, type Scene, spanOfAll, typedPart, visitScene } from "./scenes";
import { checkScene, searchScenes } from "./searches";

/** What follows the source: the stages, then the terminal, which may itself hold a map. */
export function scenesOf(context: FileContext, model: LoopModel): Scene[] {
  const { stages, terminal } = model;
  const pairs = pairingScenes(context, model);
  if (terminal.kind === "search") return [...pairs, ...searchScenes(context, model, terminal)];
  return [...pairs, ...stageScenes(context, stages), ...endingOf(context, model)];
}

function endingOf(context: FileContext, model: LoopModel): Scene[] {
  const { terminal, source } = model;
  const span = spanOfAll(terminal.steps);
  const ending: Ending = {
    taking: (value, motion) =>
      !motion && isAtHand(model, value) ? [] : [mapScene(valuePart(context, value), motion)],
    into: (target, name, motion, caption) => ({
      ...resultPart(context, target),
      name,
      motion,
      caption,
      span,
    }),
  };
  switch (terminal.kind) {
    case "collect":
      return collectScenes(terminal, ending);
    case "derived":
      return derivedScenes(source);
    case "partition":
      return [partitionScene(terminal, span)];
    case "keyed":
    case "group":
      return [keyedScene(terminal, ending, isAtHand(model, terminal.value))];
    case "remove":
      return removeScenes(terminal, ending);
    case "count": {
      const step = ending.into(terminal.target, "count", "fold", "Adds one for each");
      return [{ step, noun: "a count", say: (them) => `count ${them.all}` }];
    }
    case "fold":
      return foldScenes(terminal, ending);
    case "helper":
      return helperScenes(context, terminal, ending);
    case "join":
      return joinScenes(terminal, ending);
    case "flag":
      return [checkScene(terminal.test, terminal.method === "some" ? "any" : "all", false, span)];
    case "fill": {
      const step = { ...typedPart(context, terminal.value), span, caption: "Writes it over each" };
      const say: Scene["say"] = (them) => `overwrite ${them.each} with ${quote(terminal.value)}`;
      return [{ step: { ...step, name: "fill", motion: "change" }, noun: "a fill", say }];
    }
    default: {
      const leaves = exitsOf(source.bodyNode).some(
        ({ kind }) => kind === "break" || (kind === "return" && source.kind !== "for-each"),
      );
      const scene = visitScene(
        "each",
        terminal.steps,
        leaves ? "Runs for each, unless the loop has been left" : undefined,
      );
      return [leaves ? { ...scene, say: (them) => `${scene.say(them)}, perhaps stopping early` } : scene];
    }
  }
}

/** The value is what "them" stands for by now: the element, or the one local that there is. */
function isAtHand(model: LoopModel, value: Value): boolean {
  if (isBranch(value)) return false;
  const { element, reads, kind, index } = innermostSource(model);
  const innermost = model.stages.slice(model.stages.findLastIndex((stage) => stage.kind === "flat-map") + 1);
  const [local, more] = innermost.flatMap((stage) =>
    stage.kind === "map" ? [...stage.statement.declarationList.declarations] : [],
  );
  if (more || (local && innermost.some((stage) => stage.kind === "action"))) return false;
  const atHand = local ? [local.name] : kind === "for-in" ? [index] : [element, ...reads];
  return atHand.some((node) => node && sameSyntax(node, unwrap(value)));
}

/** An array that starts as a bare `[]` has its type only once it is filled. */
function resultPart(context: FileContext, target: ts.Expression): Part {
  const part = typedPart(context, target);
  const last = ts.isIdentifier(target) ? occurrencesOf(context, target).at(-1) : undefined;
  return part.type === undefined && last ? typedPart(context, last) : part;
}

function valuePart(context: FileContext, value: Value): Part {
  if (!isBranch(value)) return typedPart(context, value);
  const textOf = (each: Value): string =>
    isBranch(each)
      ? `${each.condition.getText()} ? ${textOf(each.whenTrue)} : ${textOf(each.whenFalse)}`
      : each.getText();
  return { code: textOf(value), span: spanOfAll(expressionsOf(value).toSorted((a, b) => a.pos - b.pos)) };
}

function collectScenes(terminal: CollectTerminal, ending: Ending): Scene[] {
  const { value, several, distinct, atFront, into, target } = terminal;
  const isUnique = distinct === true || into === "set";
  const step = ending.into(
    target,
    "collect",
    "collect",
    isUnique ? "Gathers them, each value once" : undefined,
  );
  const where =
    into === "set" ? "a Set" : `an array${distinct ? ", without repeats" : atFront ? ", last first" : ""}`;
  const collect: Scene = {
    step,
    noun: isUnique ? "a collection of distinct values" : undefined,
    say: (them) => `collect ${them.all} in ${where}`,
  };
  const [only, more] = several ?? [];
  if (!several || !only) return [...ending.taking(value), collect];
  if (!more) return [...ending.taking(ts.isSpreadElement(only) ? only.expression : only, "fan-out"), collect];
  const list = { code: `[${several.map((each) => each.getText()).join(", ")}]`, span: spanOfAll(several) };
  return [mapScene(list, "fan-out"), collect];
}

function removeScenes({ target, key, walked }: RemoveTerminal, ending: Ending): Scene[] {
  const step = ending.into(target, "remove", "fold", "Takes each out of it");
  const say: Scene["say"] = (them) => `remove ${them.all} from ${quote(target)}`;
  return [...(walked ? [] : ending.taking(key)), { step, noun: "a removal", say }];
}

function partitionScene({ test, passed, failed }: PartitionTerminal, span: Span | undefined): Scene {
  return {
    step: { name: "partition", motion: "partition", code: test.condition.getText(), span },
    noun: "a partition",
    say: (them) =>
      `split ${them.all} by ${quote(test.condition)} into ${quote(passed.target)} and ${quote(failed.target)}`,
  };
}

function keyedScene(
  { kind, key, value, target, into }: KeyedTerminal,
  ending: Ending,
  isElement: boolean,
): Scene {
  const isGroup = kind === "group";
  const motion = isGroup ? "group" : "index";
  const step = ending.into(target, motion, motion);
  return {
    step: { ...step, code: `${key.getText()} → ${value.getText()}` },
    noun: isGroup ? "a grouping" : "an index by key",
    say: (them) =>
      `${isGroup ? "group" : "index"} ${isElement ? them.all : quote(value) + them.from} by ${quote(key)} in ${into === "map" ? "a Map" : "an object"}`,
  };
}
