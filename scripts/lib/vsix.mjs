import fs from "node:fs";
import path from "node:path";
import { inRoot, ROOT } from "./paths.mjs";

const MAX_BYTES = 4_000_000;
const README = "dist/README.md";

/**
 * Packages dist as last built.
 * @param {string} [folder]
 * @returns {Promise<string>} the path of the .vsix
 */
export async function writeVsix(folder = ROOT) {
  const { createVSIX } = await import("@vscode/vsce");
  const { name, version } = JSON.parse(fs.readFileSync(inRoot("package.json"), "utf8"));
  const packagePath = path.join(folder, `${name}-${version}.vsix`);
  // An extension's page can show neither the README's images nor its links into the repository.
  fs.copyFileSync(inRoot("docs/extension-page.md"), inRoot(README));
  await createVSIX({
    cwd: ROOT,
    packagePath,
    readmePath: README,
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
  const { size } = fs.statSync(packagePath);
  if (size > MAX_BYTES) throw new Error(`${packagePath} has ${size} bytes; the limit is ${MAX_BYTES}.`);
  return packagePath;
}
