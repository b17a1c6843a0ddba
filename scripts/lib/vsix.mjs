import fs from "node:fs";
import path from "node:path";
import { inRoot, ROOT } from "./paths.mjs";

const MAX_BYTES = 4_000_000;
const README = "dist/README.md";
const RELATIVE_LINK = /(!?)\[([^\]]*)\]\((?!\w+:|#)([^)]+)\)/g;

/**
 * Packages dist as last built.
 * @param {string} [folder]
 * @returns {Promise<string>} the path of the .vsix
 */
export async function writeVsix(folder = ROOT) {
  const { createVSIX } = await import("@vscode/vsce");
  const { name, version } = JSON.parse(fs.readFileSync(inRoot("package.json"), "utf8"));
  const packagePath = path.join(folder, `${name}-${version}.vsix`);
  fs.writeFileSync(inRoot(README), selfContained(fs.readFileSync(inRoot("README.md"), "utf8")));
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

/**
 * An extension's page resolves no relative path, so images move into the text and links become their labels.
 * @param {string} markdown
 */
function selfContained(markdown) {
  return markdown.replace(RELATIVE_LINK, (_, isImage, label, target) =>
    isImage ? `![${label}](data:image/png;base64,${fs.readFileSync(inRoot(target), "base64")})` : label,
  );
}
