import { inspect, types } from "node:util";
import vm from "node:vm";
import { transformSync } from "esbuild";
import { NEWER_BUILT_INS } from "../../support/run";

/** No program prints this much, but a rewrite that never ends may. */
const MAX_LINES = 5000;

/** Runs many small programs in one context, and transpiles each text once. */
export class Runner {
  private printed: string[] = [];
  private readonly modules = new Map<string, unknown>();
  private readonly context = vm.createContext(
    { console: { log: this.log.bind(this) } },
    { microtaskMode: "afterEvaluate" },
  );
  private readonly start = new vm.Script(`{
    const loaded = {};
    const require = (name) => {
      if (!loaded[name]) modules[name](loaded[name] = {}, require);
      return loaded[name].exports;
    };
    require("./start" in modules ? "./start" : "./main");
  }`);

  constructor() {
    vm.runInContext(NEWER_BUILT_INS, this.context);
  }

  /** Everything that the program prints or throws. */
  behaviourOf(files: Record<string, string>): string[] {
    this.printed = [];
    const modules = Object.entries(files).map(([name, text]) => [
      `./${name.slice(0, -3)}`,
      this.moduleOf(text),
    ]);
    this.context.modules = Object.fromEntries(modules);
    try {
      this.start.runInContext(this.context, { timeout: 20000 });
    } catch (error) {
      this.printed.push(`threw ${shown(error)}`);
    }
    return this.printed;
  }

  private moduleOf(text: string) {
    if (!this.modules.has(text)) {
      const { code } = transformSync(text, { loader: "ts", format: "cjs", target: "node20" });
      this.modules.set(
        text,
        vm.compileFunction(`"use strict"; ${code}`, ["module", "require"], { parsingContext: this.context }),
      );
    }
    return this.modules.get(text);
  }

  private log(...values: unknown[]) {
    if (this.printed.length > MAX_LINES) throw new Error("too much output");
    this.printed.push(values.map(shown).join(" "));
  }
}

/** The engine's own messages and the names of functions quote the code, which a rewrite changes. */
function shown(value): string {
  if (typeof value === "function") return "a function";
  if (types.isNativeError(value))
    return /^(Type|Reference)Error/.test(value.name) ? value.name : String(value);
  if (Array.isArray(value) && value[0]?.status)
    return value.map((each) => shown(each.reason ?? each.value)).join(" and ");
  return inspect(value, { depth: 6, breakLength: Infinity, compact: true });
}
