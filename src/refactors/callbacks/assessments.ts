import { type Api } from "../../analysis/callbacks/api";
import type { FileContext } from "../../analysis/context";
import { libHasMethod } from "../../analysis/platform";
import { type Assessment, con, neutral, pro, type Remark } from "../../data/explanation";
import { code, counted } from "../../data/prose";

const isRecursive = ({ steps }: Api): boolean =>
  steps.some(({ role }) => role === "delegate" || role === "relay");

export function asItIs({ kind, stop, awaits, entry }: Api): Assessment {
  const sink = code(entry.sink.name.getText());
  const stopping = stop
    ? [pro("the callback's answer can stop it"), con("a convention that every caller has to know")]
    : [con(kind === "array" ? "a caller cannot stop it" : "a caller can stop it only by throwing")];
  const callbackMisuse = awaits
    ? "a callback that forgets to return its promise is not waited for"
    : "an `async` callback compiles, and is not waited for";
  return {
    stop: stopping,
    laziness:
      kind === "array"
        ? [con(`every value is kept in ${sink}`)]
        : [pro("no value is stored"), con("the producer sets the pace")],
    algorithms:
      kind === "array"
        ? [neutral("array methods, once the caller has made an array")]
        : [con("no spread, destructuring or for-of; each caller collects by hand")],
    misuse: [
      con(
        kind === "array"
          ? `${sink} may hold old values, and the signature does not say that it is written`
          : callbackMisuse,
      ),
    ],
    cost: [
      pro(kind === "array" ? "one push for each value, into one array" : "one plain call for each value"),
    ],
    callers: [pro("none")],
  };
}

export function pulling(context: FileContext, isAsynchronous: boolean): Assessment {
  const hasHelpers = !isAsynchronous && libHasMethod(context, "IteratorObject", "map");
  return {
    stop: [pro("`break` and `return` stop it, and the rest is never made")],
    laziness: [pro("each value is made when it is asked for")],
    algorithms: isAsynchronous
      ? [pro("`for await` takes it"), con("no spread or array methods")]
      : [
          pro("for-of, spread, destructuring and `new Set` take it"),
          hasHelpers
            ? pro("so do the lazy `map`, `filter` and `take`")
            : con("this project's `lib` has no `map` or `filter` on iterators"),
        ],
  };
}

export const GENERATOR_MISUSE = [
  con("a call that nobody iterates does nothing"),
  con("the result can be walked only once"),
];

function generatorCost(api: Api): Remark[] {
  return [
    con(
      api.isAsync
        ? "a pause and several promises for each value"
        : "a pause and a result object for each value",
    ),
    ...(isRecursive(api) ? [con("`yield*` passes each value up through every level of the calls")] : []),
  ];
}

function touched({ callers, isOpen }: Api): Remark[] {
  const files = new Set(callers.map(({ call }) => call.getSourceFile())).size;
  return [
    callers.length > 0
      ? con(`${counted(callers.length, "caller")} in ${counted(files, "file")}`)
      : neutral("none in this project"),
    ...(isOpen ? [con("callers outside the project break")] : []),
  ];
}

export function asGenerator(context: FileContext, api: Api): Assessment {
  return {
    ...pulling(context, api.isAsync),
    misuse: [pro("a loop's body may `await` and `return` as usual"), ...GENERATOR_MISUSE],
    cost: generatorCost(api),
    callers: touched(api),
  };
}

export function asWrapper(context: FileContext, api: Api): Assessment {
  const name = code(api.entry.name.getText());
  return {
    ...pulling(context, api.isAsync),
    stop: [pro("new callers stop it with `break`"), neutral(`callers of ${name} gain nothing`)],
    misuse: [con("two ways to do one thing"), ...GENERATOR_MISUSE],
    cost: [...generatorCost(api), con(`callers of ${name} now pay for the generator too`)],
    callers: [
      pro(
        api.callers.length > 0
          ? `none; ${counted(api.callers.length, "caller")} can move over later`
          : "none",
      ),
    ],
  };
}

export function asArray(api: Api): Assessment {
  return {
    stop: [con("a caller can leave its loop, but every value has been made by then")],
    laziness: [
      con("all values are in memory before the first is used"),
      pro("later changes to the source do not reach the result"),
    ],
    algorithms: [pro("every array method, `length` and indexing")],
    misuse: [pro("a plain value that can be walked any number of times")],
    cost: [
      isRecursive(api)
        ? con("an array for each nested call, copied into the one above")
        : neutral("one array, and one push for each value"),
    ],
    callers: touched(api),
  };
}
