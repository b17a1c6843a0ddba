import fs from "node:fs";
import { inlinedWasm, precomputed, sealedBrowserslist, slimEncodings } from "./compat.mjs";
import { noticesFor } from "./notices.mjs";
import { inRoot, ROOT } from "./paths.mjs";
import { slimCompiler } from "./slim-compiler.mjs";

/** @type {import("esbuild").BuildOptions} */
const NODE = { platform: "node", target: "node20", mainFields: ["module", "main"] };

/** @type {import("esbuild").BuildOptions} What Watch It Run hands to the program that is being debugged. */
export const RECORDER = {
  target: "es2020",
  globalName: "recorder",
  entryPoints: ["src/editor/watch/recorder/index.ts"],
  outfile: "dist/recorder.js",
};

/** @type {import("esbuild").BuildOptions[]} */
const BUNDLES = [
  { ...NODE, entryPoints: ["src/extension.ts"], outfile: "dist/extension.js", external: ["vscode"] },
  { ...NODE, entryPoints: ["src/engine/worker.ts"], outfile: "dist/worker.js", plugins: [slimCompiler] },
  {
    ...NODE,
    entryPoints: ["src/engine/projects/lib-files.ts"],
    outfile: "dist/lib-files.js",
    plugins: [precomputed(/lib-files\.ts$/)],
  },
  {
    ...NODE,
    entryPoints: ["src/engine/projects/runtimes.ts"],
    outfile: "dist/runtimes.js",
    plugins: [precomputed(/projects.compatibility\.ts$/), sealedBrowserslist],
  },
  {
    ...NODE,
    entryPoints: ["src/engine/formatting/formatter.ts"],
    outfile: "dist/formatter.js",
    plugins: [precomputed(/prettier-source\.ts$/), inlinedWasm],
  },
  { ...NODE, entryPoints: ["src/cli/worker.ts"], outfile: "dist/cli-worker.js" },
  {
    ...NODE,
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/cli.js",
    banner: { js: "#!/usr/bin/env node" },
  },
  { platform: "browser", target: "es2022", entryPoints: ["src/webview/main.ts"], outfile: "dist/webview.js" },
  RECORDER,
];

/** Writes dist. For debugging, the code stays readable and gets source maps. */
export async function bundle({ debug = false } = {}) {
  const { build } = await import("esbuild");
  const shared = { absWorkingDir: ROOT, bundle: true, minify: !debug, sourcemap: debug };
  const results = await Promise.all(
    BUNDLES.map(({ plugins = [], ...options }) =>
      build({
        ...options,
        ...shared,
        plugins: [...plugins, slimEncodings],
        logLevel: "warning",
        metafile: true,
      }),
    ),
  );
  escapeAllButAscii(inRoot("dist", "worker.js"));
  const outputs = results.flatMap((result) => Object.values(result.metafile.outputs));
  const inputs = outputs.flatMap((output) => Object.keys(output.inputs));
  fs.writeFileSync(inRoot("dist", "THIRD-PARTY-NOTICES.txt"), noticesFor(inputs));
}

/**
 * esbuild does so everywhere but in regular expressions, and one such letter doubles the size of the text in memory.
 * @param {string} file
 */
function escapeAllButAscii(file) {
  const escape = (/** @type {string} */ unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace(/[\x80-\uffff]/g, escape));
}
