import { takesCallback } from "../../../analysis/syntax/idioms";
import { isTypeChecked } from "../../../analysis/types";
import { con, neutral, pro } from "../../../data/explanation";
import { code } from "../../../data/prose";
import { callbacksOf, type Judge, namesOf, quotedList, stepAmong, verbFor } from "./weighing";

export const change: Judge = ({ shape, all }) => {
  const replacesCounter = shape.loop?.form === "for-of" && all.some(({ counter }) => counter !== undefined);
  const lambdas = callbacksOf(shape, "lambda");
  if (shape.loop || lambdas.some(({ algorithm }) => algorithm === "forEach")) {
    return [
      pro(`Easy to extend: any statement can go in the ${shape.loop ? "body" : "callback"}`),
      con("Too easy to extend: a second job can slip in unnoticed"),
      shape.counter !== undefined && pro("Another start, end or step is a small change"),
      replacesCounter && con("Skipping ahead or stepping back needs the counter again"),
    ];
  }
  if (stepAmong(shape, "forEach")) {
    return [
      pro("No body for a second job to slip into"),
      con("A second statement means going back to a lambda"),
    ];
  }
  return [
    pro(
      shape.steps.length > 1
        ? "A step can be added, moved or removed on its own"
        : "Does one job, with no room for a second to slip in",
    ),
    con("A second result needs a second pass, or the loop back"),
  ];
};

export const testing: Judge = ({ shape }) => {
  if (shape.worker) return [pro(`${code(shape.worker)} does the work, and can be tested alone`)];
  if (shape.loop) return [con("The body cannot be run without the loop")];
  const callbacks = callbacksOf(shape);
  if (callbacks.length === 0) return [pro("No body is left to test")];
  const written = shape.writes.map(({ name }) => name);
  if (written.length > 0)
    return [con(`A test of the callback must set up and inspect ${quotedList(written)}`)];
  const named = callbacksOf(shape, "named").flatMap(({ callback }) => callback?.node.getText() ?? []);
  const lambdas = callbacksOf(shape, "lambda").length;
  return [
    named.length > 0 && pro(`${quotedList(named)} can be tested alone`),
    lambdas > 0 &&
      pro(`${lambdas > 1 ? "Each callback" : "The callback"} is already a function, a name away from a test`),
  ];
};

export const debugging: Judge = ({ shape }) => {
  const watched = shape.writes.map(({ name }) => name);
  if (shape.loop) {
    const inView = watched.length > 0 ? `, with ${quotedList(watched)} in view` : "";
    return [pro(`Step Over goes through each element${inView}`)];
  }
  const callbacks = callbacksOf(shape);
  const inside =
    callbacks.length > 1
      ? "a callback"
      : callbacksOf(shape, "lambda").length > 0
        ? "the callback"
        : "the function";
  const hidden = shape.temporaries;
  return [
    callbacks.length > 0
      ? con(`Step Over skips the elements; seeing one takes a breakpoint in ${inside}`)
      : con("Runs inside the engine, with no line to stop on for an element"),
    hidden > 0 &&
      con(
        `The ${hidden > 1 ? "arrays between the steps have" : "array between the steps has"} no name to watch`,
      ),
  ];
};

export const errors: Judge = ({ context, shape }) => {
  if (!isTypeChecked(context)) return [neutral("The compiler does not check this file")];
  if (shape.loop) {
    return [
      pro("A type error points at the statement at fault"),
      shape.counter !== undefined && con(`A wrong bound for ${code(shape.counter)} still compiles`),
    ];
  }
  const fold = stepAmong(shape, "reduce", "reduceRight");
  // Helpers, the functions of `Object` and `Map` and the folds pass on fewer arguments, or others.
  const bare = callbacksOf(shape, "named").filter(
    ({ algorithm, callback }) =>
      (algorithm === "Array.from" || (takesCallback(algorithm) && !algorithm.startsWith("reduce"))) &&
      callback?.node.getText() !== "Boolean",
  );
  const inferred = callbacksOf(shape, "lambda").filter(({ algorithm }) =>
    /^(map|flatMap|Array\.from)$/.test(algorithm),
  );
  const passes = verbFor(
    bare.map((step) => step.algorithm),
    "passes",
    "pass",
  );
  const cons = [
    fold && con(`A mismatch in ${code(fold.algorithm)} can be reported as “No overload matches this call”`),
    inferred.length > 0 &&
      con(`A wrong type out of ${namesOf(inferred)} is reported where it is used, not where it is made`),
    bare.length > 0 &&
      con(`${namesOf(bare)} ${passes} a second argument, which a new optional parameter may take unnoticed`),
    callbacksOf(shape, "bound").length > 0 &&
      con("A mismatch is reported against the signature that `bind` makes"),
  ].filter((remark) => !!remark);
  if (cons.length > 0) return cons;
  return callbacksOf(shape).length > 0
    ? [
        pro("A type error points into the callback"),
        con("Narrowing of a property does not reach into a callback"),
      ]
    : [pro("A type error points at the argument at fault")];
};
