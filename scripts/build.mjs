import { existsSync } from "node:fs";
import { build } from "esbuild";

const node = { platform: "node", target: "node20", mainFields: ["module", "main"] };
const bundles = [
  { ...node, entryPoints: ["src/extension.ts"], outfile: "dist/extension.js", external: ["vscode"] },
  { ...node, entryPoints: ["src/engine/worker.ts"], outfile: "dist/worker.js" },
  {
    ...node,
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/cli.js",
    banner: { js: "#!/usr/bin/env node" },
  },
  { platform: "browser", target: "es2022", entryPoints: ["src/webview/main.ts"], outfile: "dist/webview.js" },
];

await Promise.all(
  bundles
    .filter((bundle) => existsSync(bundle.entryPoints[0]))
    .map((bundle) => build({ bundle: true, minify: true, logLevel: "warning", ...bundle })),
);
