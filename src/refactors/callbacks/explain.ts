import type { ts } from "ts-morph";
import { type Api, placeOf } from "../../analysis/callbacks/api";
import type { Source } from "../../analysis/callbacks/generators";
import { isAsync } from "../../analysis/callbacks/routines";
import { valuesOf } from "../../analysis/callbacks/stream";
import type { FileContext } from "../../analysis/context";
import { spanOf } from "../../analysis/syntax";
import { isAny, typeOf } from "../../analysis/types";
import { type Assessment, con, CURRENT, type Explanation, neutral, pro } from "../../data/explanation";
import type { Choice } from "../../data/finding";
import type { Part } from "../../data/picture";
import { code } from "../../data/prose";
import { typeLabel } from "../print/type-text";
import { asArray, asGenerator, asItIs, asWrapper, GENERATOR_MISUSE, pulling } from "./assessments";
import { ARRAY, CALLBACK, GENERATOR, WRAPPER } from "./labels";

const SHOWN = 6;

function partOf(context: FileContext, node: ts.Node, type?: string): Part {
  return { code: node.getText(), type, ...(node.getSourceFile() === context.file && { span: spanOf(node) }) };
}

function firstFew(parts: readonly Part[]): Part[] {
  return parts.length > SHOWN
    ? [...parts.slice(0, SHOWN - 1), { code: `and ${parts.length - SHOWN + 1} more` }]
    : [...parts];
}

export function explainApi(context: FileContext, api: Api, choices: readonly Choice[]): Explanation {
  const { entry, steps, callers, stop } = api;
  const [name, sink] = [code(entry.name.getText()), code(entry.sink.name.getText())];
  const values = valuesOf(context, api, entry).flatMap(({ type }) =>
    type && !isAny(type) ? [typeLabel(context, type)] : [],
  );
  const what = values.length > 0 ? `each ${code(values.join(", "))}` : "each value";
  const verb =
    api.kind === "array"
      ? `appends ${what} to ${sink}`
      : `hands ${what} to ${sink}${api.awaits ? " and waits for it" : ""}`;
  const sinkType = typeOf(context, entry.sink);
  const all: Record<string, Assessment> = {
    [GENERATOR]: asGenerator(context, api),
    [WRAPPER]: asWrapper(context, api),
    [ARRAY]: asArray(api),
  };
  return {
    sentence: `${name} runs the loop itself and ${verb}, ${stop ? "until it is told to stop" : "whether or not the caller still wants it"}.`,
    picture: {
      kind: "control",
      producer: partOf(context, entry.name),
      sink: partOf(context, entry.sink.name, isAny(sinkType) ? undefined : typeLabel(context, sinkType)),
      emits: firstFew(steps.filter(({ kind }) => kind !== "lambda").map(({ call }) => partOf(context, call))),
      callers: firstFew(callers.map(({ call }) => partOf(context, call, placeOf(context, call)))),
      stopsEarly: stop !== undefined,
    },
    assessments: {
      [CURRENT]: asItIs(api),
      ...Object.fromEntries(choices.map(({ id }) => [id, all[id] ?? {}])),
    },
  };
}

export function explainSource(context: FileContext, source: Source, choices: readonly Choice[]): Explanation {
  const { name, yields, element, fn } = source;
  const type = element && typeLabel(context, element);
  const wrapper: Assessment = {
    stop: [con("the callback can stop it only by throwing")],
    laziness: [con("the wrapper runs the generator to its end")],
    algorithms: [pro("fits code that expects a `forEach`")],
    misuse: [pro("a call always does the work"), con("two ways to do one thing")],
    cost: [con("one more call for each value")],
  };
  return {
    sentence: `${code(name.getText())} makes ${type ? `each ${code(type)}` : "each value"} when its caller asks for it; a wrapper would push them all into a callback.`,
    picture: {
      kind: "control",
      producer: partOf(context, name),
      sink: { code: "visit", type: type && `(value: ${type}) => void` },
      emits: firstFew(yields.map((node) => partOf(context, node))),
      callers: [],
      stopsEarly: false,
    },
    assessments: {
      [CURRENT]: {
        ...pulling(context, isAsync(fn)),
        misuse: GENERATOR_MISUSE,
        cost: [neutral("a pause for each value")],
      },
      ...(choices.length > 0 && { [CALLBACK]: wrapper }),
    },
  };
}
