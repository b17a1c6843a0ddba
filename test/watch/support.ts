import { Session } from "node:inspector";
import vm from "node:vm";
import { buildSync } from "esbuild";
import { RECORDER } from "../../scripts/lib/bundle.mjs";
import { conditionOf, installationOf } from "../../src/editor/watch/debugger/conditions";
import { parseMessage, sightOfRemote } from "../../src/editor/watch/trace/events";
import { Recording } from "../../src/editor/watch/trace/recording";
import { watchPlanAt } from "../../src/refactors/watch";
import { contextOf } from "../support/examine";

const bundle = buildSync({ ...RECORDER, bundle: true, write: false }).outputFiles[0].text;
let serial = 0;

/**
 * Runs a script in a context of its own while V8 itself evaluates the probes of what follows `/*here*\/`.
 * The editor's tests cover the way through VS Code's debugger.
 */
export async function watch(code: string, { inNode = true } = {}) {
  const context = contextOf(code, { ext: "js" });
  const plan = watchPlanAt(context, code.indexOf("/*here*/") + "/*here*/".length);
  const recording = new Recording(plan);
  const [name, url] = [`recorder${++serial}`, `watched-${serial}.js`];
  const session = new Session();
  const post = (method: string, params = {}) => {
    let answer;
    session.post(method, params, (error, result) => (answer = error ? { error } : result));
    if (answer.error || answer.exceptionDetails) throw new Error(JSON.stringify(answer));
    return answer;
  };
  session.connect();
  try {
    let contextId;
    session.on("Runtime.executionContextCreated", ({ params }) => {
      if (params.context.name === url) contextId = params.context.id;
    });
    post("Runtime.enable");
    post("Debugger.enable");
    const globals = vm.createContext({ setTimeout, ...(inNode && { process: {} }) }, { name: url });
    post("Runtime.addBinding", { name: `${name}Post`, executionContextId: contextId });
    const install = () =>
      post("Runtime.evaluate", {
        expression: installationOf(name, bundle),
        contextId,
        includeCommandLineAPI: true,
      });
    if (code.includes("install()")) globals.install = install;
    else install();

    const breakpoints = new Map(
      plan.probes.map(({ at, kind }, index) => {
        const { line, character } = context.file.getLineAndCharacterOfPosition(at);
        const condition = kind === "return" ? "" : conditionOf(plan, index, name);
        // Two probes may share a place, which V8 allows only under different names.
        const place = { urlRegex: `^${url}$|^${index}$`, lineNumber: line, columnNumber: character };
        return [index, post("Debugger.setBreakpointByUrl", { ...place, condition }).breakpointId];
      }),
    );
    session.on("Runtime.bindingCalled", ({ params }) => {
      recording.add("", 0, parseMessage(params.payload));
      for (const [index, breakpointId] of breakpoints) {
        if (!recording.probes.includes(index) && breakpoints.delete(index))
          post("Debugger.removeBreakpoint", { breakpointId });
      }
    });
    session.on("Debugger.paused", ({ params: { callFrames } }) => {
      if (callFrames[0].returnValue) recording.addReturn("", sightOfRemote(callFrames[0].returnValue));
    });
    const result = await vm.runInContext(code, globals, { filename: url });
    return { plan, recording, runs: recording.runs(true), result, globals };
  } finally {
    session.disconnect();
  }
}

/** A run's table, a line for each row. What has not changed is left blank. */
export function tableOf({ columns, rounds }): string[] {
  const rows = rounds.map(({ cells, ending }) => [
    ...cells.map((cell) => (cell && !cell.isSame ? cell.text : "")),
    ending,
  ]);
  return [columns.map(({ title }) => title), ...rows].map((row) => row.join(" | "));
}

/** What became of each element in the picture. */
export function flowOf({ rounds }): string[] {
  const wordOf = ({ kind, text }) => (kind === "value" ? text : [kind, text].join(" ").trim());
  return rounds.map(({ fates }) => fates.flatMap((fate) => (fate ? wordOf(fate) : [])).join(" > "));
}
