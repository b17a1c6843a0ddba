import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { isLambda, spanOf, unwrap } from "../../../analysis/syntax";
import { exitsOf } from "../../../analysis/syntax/control-flow";
import { typeOf } from "../../../analysis/types";
import { elementTypeOf } from "../../../analysis/types/collections";
import { isLink } from "../../../analysis/watch/subject";
import type { PipelineStep } from "../../../data/picture";
import { receiverOf } from "./passes";
import {
  filterScene,
  mapScene,
  quote,
  type Scene,
  subjectOf,
  typedPart,
  typeLabel,
  visitScene,
} from "./scenes";
import { checkScene } from "./searches";

export interface Chain {
  readonly subject: string;
  readonly source: PipelineStep;
  readonly scenes: readonly Scene[];
}

/** A chain of array methods, told as the loop that it could be. */
export function chainOf(context: FileContext, last: ts.CallExpression): Chain {
  const calls = [last];
  let collection = receiverOf(last) ?? last.expression;
  for (
    let receiver = receiverOf(collection);
    receiver && isLink(collection);
    receiver = receiverOf(collection)
  ) {
    calls.unshift(collection);
    collection = receiver;
  }
  const type = typeLabel(context, elementTypeOf(context, typeOf(context, collection)));
  const scenes = calls.map((call) => sceneOf(context, call));
  const makesArray = ["drop", "change", "fan-out"].includes(scenes.at(-1)?.step.motion ?? "");
  const collect: Scene = {
    step: { ...typedPart(context, last), name: "collect", motion: "collect", code: "[…]" },
    say: (them) => `collect ${them.all} in an array`,
  };
  return {
    subject: subjectOf(collection),
    source: { name: "source", motion: "emit", code: collection.getText(), type, span: spanOf(collection) },
    scenes: makesArray ? [...scenes, collect] : scenes,
  };
}

function sceneOf(context: FileContext, call: ts.CallExpression): Scene {
  const method = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression;
  const name = method.getText();
  const span = { start: method.getStart(), end: call.end };
  const callback = unwrap(call.arguments[0] ?? call);
  const work = workOf(callback);
  const step = { name, code: work.getText(), type: typedPart(context, call).type, span };
  // Where no one expression speaks for the callback, the sentence speaks of the callback itself.
  const callee = work !== callback ? undefined : isLambda(callback) ? "the callback" : quote(callback);
  const test = callee ? `${callee} says so` : quote(work);
  if (name === "filter")
    return { ...filterScene(work, true, span), say: (them) => `keep ${them.some} where ${test}` };
  if (name === "some" || name === "every")
    return checkScene(work, name === "some" ? "any" : "all", true, span, callee);
  if (name === "map" || name === "flatMap") {
    const type = typeLabel(context, elementTypeOf(context, typeOf(context, call)));
    const scene = mapScene({ code: step.code, type, span }, name === "map" ? "change" : "fan-out");
    return callee ? { ...scene, say: (them) => `take what ${callee} makes of ${them.each}` } : scene;
  }
  if (name.startsWith("find")) {
    const which = `${name.endsWith("Index") ? "the index of " : ""}the ${name.includes("Last") ? "last" : "first"}`;
    const say: Scene["say"] = (them) => `find ${which} of ${them.all} where ${test}`;
    return { step: { ...step, motion: "stop" }, noun: "a search", say };
  }
  if (name !== "forEach") {
    const say: Scene["say"] = (them) => `fold ${them.all} into one value`;
    return { step: { ...step, motion: "fold" }, noun: "a fold", say };
  }
  return visitScene(
    name,
    isLambda(callback) && ts.isBlock(callback.body) ? callback.body.statements : [work],
  );
}

/** What a callback works out: the one expression that it returns, if there is just one, else itself. */
function workOf(callback: ts.Expression): ts.Node {
  if (!isLambda(callback)) return callback;
  if (!ts.isBlock(callback.body)) return callback.body;
  const [only, more] = exitsOf(callback.body).flatMap((exit) => (exit.kind === "return" ? [exit.node] : []));
  return (!more && only === callback.body.statements.at(-1) ? only?.expression : undefined) ?? callback;
}
