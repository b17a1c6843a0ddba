// The entry of a bundle of its own, with the libraries that only formatting needs.
import vm from "node:vm";
import { SOURCES } from "./prettier-source";

export { parseSync as editorConfigOf } from "editorconfig";
export { default as json5 } from "json5";
export { parse as parseToml } from "smol-toml";
export { parse as parseYaml } from "yaml";

/**
 * Prettier returns promises but waits for nothing. A context with a queue of its own settles them before the call
 * returns, so the engine stays synchronous and no other request can come between.
 */
const realm = vm.createContext({}, { microtaskMode: "afterEvaluate" });
const loaded = new Set<string>();

const FORMAT = new vm.Script(`result = undefined;
  prettier.format(text, { ...JSON.parse(options), plugins: Object.values(prettierPlugins) })
    .then((formatted) => (result = formatted), () => {});`);

/** Nothing if Prettier cannot parse the text, or rejects an option. */
export function format(text: string, parser: "babel" | "typescript", options: object): string | undefined {
  for (const name of ["core", "estree", parser] as const) {
    if (!loaded.has(name)) vm.runInContext(SOURCES[name], realm);
    loaded.add(name);
  }
  Object.assign(realm, { text, options: JSON.stringify({ ...options, parser }) });
  FORMAT.runInContext(realm);
  return realm.result as string | undefined;
}
