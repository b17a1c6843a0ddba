// Builds a sample with the webpack in the given folder, in several ways, and prints a hash of each output file.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const folder = process.argv[2];
const context = path.join(folder, "sample");

const SAMPLE = {
  "main.js": `import { area, unused } from "./shapes/index.js";
import data, { sizes } from "./data.json";
import * as legacy from "./legacy.cjs";
import { parse } from "acorn";
import "./style.css";
const pages = require.context("./pages", false, /\\.js$/);
export const run = async (name) => [area(sizes[0]), data.title, legacy.twice(2), parse("1", { ecmaVersion: 5 }),
  pages.keys(), await import(\`./pages/\${name}.js\`), await import(/* webpackChunkName: "late" */ "./late.js"),
  new URL("./note.txt", import.meta.url), new Worker(new URL("./worker.js", import.meta.url)), VERSION];
if (process.env.NODE_ENV !== "production") console.log(unused);`,
  "admin.js": `import { SyncHook } from "tapable"; export * from "./shapes/index.js"; import("./late.js"); new SyncHook([]);`,
  "shapes/index.js": `export * from "./circle.js"; export { default as square } from "./square.js";`,
  "shapes/circle.js": `import { square } from "./index.js"; export const area = (r) => Math.PI * square(r), unused = 1;`,
  "shapes/square.js": `export default function (x) { return x * x; }`,
  "pages/one.js": `import { area } from "../shapes/circle.js"; export default area(1);`,
  "pages/two.js": `define(["../legacy.cjs"], (legacy) => legacy.twice(2));`,
  "late.js": `import { parse } from "acorn"; export const late = await Promise.resolve(parse);`,
  "worker.js": `import square from "./shapes/square.js"; onmessage = ({ data }) => postMessage(square(data));`,
  "legacy.cjs": `exports.twice = (x) => 2 * x; exports.title = require("./data.json").title;`,
  "data.json": `{ "title": "sample", "sizes": [1, 2, 3], "spare": { "a": null } }`,
  "style.css": `.note { background: url(./note.txt); color: red; }`,
  "note.txt": "a note",
};

const VARIANTS = {
  production: {
    mode: "production",
    optimization: { minimize: false, splitChunks: { chunks: "all", minSize: 0 } },
  },
  development: { mode: "development", devtool: "source-map", optimization: { runtimeChunk: "single" } },
  node: {
    mode: "production",
    target: "node",
    optimization: { minimize: false, moduleIds: "size", chunkIds: "size" },
  },
};

for (const [name, text] of Object.entries(SAMPLE)) {
  fs.mkdirSync(path.dirname(path.join(context, name)), { recursive: true });
  fs.writeFileSync(path.join(context, name), text);
}

const webpack = createRequire(import.meta.url)(path.join(folder, "lib"));
const configs = Object.entries(VARIANTS).map(([name, variant]) => ({
  ...variant,
  context,
  entry: { main: "./main.js", admin: "./admin.js" },
  experiments: { css: true },
  output: { path: path.join(context, "out", name), filename: "[name].[contenthash].js", clean: true },
  plugins: [new webpack.DefinePlugin({ VERSION: '"1.0"' })],
}));

webpack(configs, (error, stats) => {
  if (error || stats.hasErrors()) throw error ?? new Error(stats.toString("errors-only"));
  const out = path.join(context, "out");
  for (const name of fs.readdirSync(out, { recursive: true }).sort()) {
    const file = path.join(out, name);
    if (fs.statSync(file).isFile())
      console.log(name, createHash("sha256").update(fs.readFileSync(file)).digest("hex"));
  }
});
