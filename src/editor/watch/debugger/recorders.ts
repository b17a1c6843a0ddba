import type * as vscode from "vscode";
import { parseMessage, sightOfRemote, type Message, type RemoteObject, type Sight } from "../trace/events";
import { installationOf, RECORDER_REALM, UNLISTED } from "./conditions";
import { DevTools } from "./devtools";

export interface Listener {
  heard(realm: number, message: Message): void;
  returned(value: Sight): void;
}

interface Paused {
  readonly hitBreakpoints?: readonly string[];
  readonly callFrames: readonly { readonly returnValue?: RemoteObject }[];
}

const QUIETLY = { silent: true, disableBreaks: true };

/**
 * Puts a recorder called `name` into each JavaScript context of a target, now and as they come: a test runner
 * gives each file its own. Resolves to the function that takes them out again.
 */
export async function installRecorders(
  session: vscode.DebugSession,
  name: string,
  bundle: string,
  listener: Listener,
): Promise<() => Promise<void>> {
  const tools = await DevTools.open(session);
  const binding = `${name}Post`;
  const expression = installationOf(name, bundle);
  const contexts = new Map<number, Promise<unknown>>();
  const install = (contextId: number) =>
    Promise.allSettled([
      tools.send("Runtime.addBinding", { name: binding, executionContextId: contextId }),
      tools.send("Runtime.evaluate", { expression, contextId, includeCommandLineAPI: true, ...QUIETLY }),
    ]);

  // A page's scripts would run before the news of its context had arrived here.
  const onLoad = await tools
    .send<object>("Page.addScriptToEvaluateOnNewDocument", { source: expression })
    .catch(() => undefined);
  await Promise.all([
    onLoad && tools.send("Runtime.addBinding", { name: binding }),
    tools.on("Runtime.executionContextCreated", ({ context }: { context: { id: number; name: string } }) => {
      if (context.name !== RECORDER_REALM) contexts.set(context.id, install(context.id));
    }),
    tools.on(
      "Runtime.bindingCalled",
      (call: { name: string; payload: string; executionContextId: number }) => {
        const message = call.name === binding ? parseMessage(call.payload) : undefined;
        if (message) listener.heard(call.executionContextId, message);
      },
    ),
    tools.on("Debugger.paused", ({ hitBreakpoints, callFrames: [top] }: Paused) => {
      if (top?.returnValue && hitBreakpoints?.length) listener.returned(sightOfRemote(top.returnValue));
    }),
  ]);
  // The debugger has enabled it already, and answers by naming the contexts that there are.
  await tools.send("Runtime.enable");
  await Promise.all(contexts.values());

  return async () => {
    const release = `typeof ${name} == "object" && (${name} = undefined)${UNLISTED}`;
    const forget = (contextId: number) =>
      tools.send("Runtime.evaluate", { expression: release, contextId, ...QUIETLY });
    await Promise.allSettled([
      ...[...contexts.keys()].map(forget),
      onLoad && tools.send("Page.removeScriptToEvaluateOnNewDocument", onLoad),
      tools.send("Runtime.removeBinding", { name: binding }),
    ]);
    tools.close();
  };
}
