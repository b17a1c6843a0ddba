import type { Reading, WatchPlan } from "../../../data/watch-plan";

/**
 * A breakpoint's condition that hands some values to the recorder and is never true.
 * Of the user's code it holds only the names of variables.
 */
export function conditionOf(plan: WatchPlan, index: number, recorder: string): string {
  const valueOf = (reading: Reading): string => {
    if ("of" in reading) {
      const key = typeof reading.key === "string" ? JSON.stringify(reading.key) : valueOf(reading.key);
      return `${recorder}.get(${valueOf(reading.of)},${key})`;
    }
    return reading.names.reduce((inner, name) => `${recorder}.read(()=>${name}${inner && `,${inner}`})`, "");
  };
  const joined = (texts: readonly string[]) => texts.join('+","+') || '""';
  const sights = (plan.probes[index]?.reads ?? [])
    .flatMap((variable) => plan.variables[variable] ?? [])
    .map(({ role, reading }) => `${recorder}.${role === "list" ? "list" : "see"}(${valueOf(reading)})`);
  const identity =
    plan.kind === "loop" ? plan.identity?.map((each) => `${recorder}.identify(${valueOf(each)})`) : undefined;
  const args = [index, joined(sights), ...(identity ? [joined(identity)] : [])];
  return `typeof ${recorder}=="object"&&${recorder}.wants(${index})&&${recorder}.send(${args.join()})`;
}

/** The name of the context that a recorder makes for itself in Node. */
export const RECORDER_REALM = "No Raw Loops";

/** The debugger leaves a script with such a name out of Loaded Scripts. */
export const UNLISTED = "\n//# sourceURL=no-raw-loops.cdp";

/**
 * Sets a recorder up in one context. It is held by a `let`, which the program cannot enumerate, and takes over
 * the function that the debugger has put on the global object for it. `bundle` defines `recorder`.
 */
export function installationOf(recorder: string, bundle: string): string {
  const factory = `(() => { ${bundle}; return recorder.createRecorder; })()`;
  return `let ${recorder} = (() => {
    const post = globalThis.${recorder}Post;
    delete globalThis.${recorder}Post;
    if (typeof post !== "function") return undefined;
    const load = typeof process === "object" && (process.getBuiltinModule ?? (typeof require === "function" && require));
    if (!load) return ${factory}(post);
    const options = { contextName: "${RECORDER_REALM}" };
    return load("vm").runInNewContext(${JSON.stringify(factory + UNLISTED)}, undefined, options)(post, load("util").types.isProxy);
  })();${UNLISTED}`;
}
