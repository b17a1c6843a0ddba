import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { inRoot } from "./paths.mjs";

const COMPILER = path.join(
  path.dirname(createRequire(import.meta.url).resolve("@ts-morph/common")),
  "typescript.js",
);

/** The compiler, and of its editor services those that give nodes their methods or that the engine calls. */
const KEPT =
  /^(compiler\/|services\/(types|utilities|services|documentRegistry|transpile|jsDoc|_namespaces\/ts\.JsDoc)\.ts)/;

/** Every node has room for these, which only an emit fills. A missing field reads the same as an empty one. */
const EMIT_SLOTS = /^ +this\.(original|emitNode) = void 0;$/gm;

/**
 * Bundles just what the engine takes from ts-morph. Its wrappers, the language service's features and the
 * TypeScript server would slow every start.
 * @type {import("esbuild").Plugin}
 */
export const slimCompiler = {
  name: "slim-compiler",
  setup(build) {
    build.onResolve({ filter: /^ts-morph$/ }, () => ({ path: COMPILER }));
    build.onLoad({ filter: /common.dist.typescript\.js$/ }, () => ({ contents: slimmed() }));
  },
};

function slimmed() {
  // Each of the compiler's source files starts with a comment that names it.
  const [helpers = "", exports = "", ...parts] = fs.readFileSync(COMPILER, "utf8").split(/^\/\/ src\//m);
  const code = parts
    .flatMap((part) => (KEPT.test(part) ? `// ${part}` : []))
    .join("")
    .replace(EMIT_SLOTS, "");
  const declared = new Set(Array.from(code.matchAll(/^(?:var|function\*?) ([\w$]+)/gm), ([, name]) => name));
  const entries = Array.from(exports.matchAll(/^ {2}([\w$]+): \(\) => ([\w$]+)/gm), ([, name, local]) => ({
    name,
    local,
  }));
  const used = namesInUse();
  const lost = entries.find(({ name, local }) => used.has(name) && !declared.has(local));
  if (lost) throw new Error(`ts.${lost.name} is in a part of the compiler that the bundle leaves out.`);
  const kept = entries.flatMap(({ name, local }) => (declared.has(local) ? `${name}: ${local}` : []));
  return `${helpers.slice(helpers.indexOf('"use strict"'))}${code}\nexport const ts = { ${kept} };`;
}

function namesInUse() {
  const files = fs.readdirSync(inRoot("src"), { recursive: true, encoding: "utf8" });
  const texts = files.flatMap((file) =>
    file.endsWith(".ts") ? fs.readFileSync(inRoot("src", file), "utf8") : [],
  );
  return new Set(Array.from(texts.join().matchAll(/\bts\.(\w+)/g), ([, name]) => name));
}
