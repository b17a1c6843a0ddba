import { createRequire } from "node:module";
import type { Version } from "../../analysis/context";
import { isBefore } from "../../analysis/platform";
import { cached } from "../files/disk";
import type * as LibFiles from "./lib-files";

export const LIB_FOLDER = "/node_modules/typescript/lib";

/** The libs are a bundle of their own, which a run that needs no types does not load. */
function wholeText(fileName: string): string | undefined {
  if (!fileName.startsWith(`${LIB_FOLDER}/lib.`)) return undefined;
  const { LIB_FILES } = createRequire(__filename)("./lib-files") as typeof LibFiles;
  return LIB_FILES[fileName.slice(LIB_FOLDER.length + 1)];
}

/** What `esnext` has gained, and in which release of TypeScript. */
const ESNEXT_SINCE: readonly (readonly [major: number, minor: number, ...libs: string[]])[] = [
  [0, 0, "es2018"],
  [3, 4, "es2019"],
  [3, 9, "es2020"],
  [4, 3, "es2021"],
  [4, 6, "es2022"],
  [5, 0, "es2023"],
  [5, 2, "esnext.disposable", "esnext.decorators"],
  [5, 4, "es2024.collection", "es2024.object", "es2024.promise"],
  [5, 5, "es2025.collection", "es2024.string", "es2024.regexp", "esnext.array"],
  [5, 6, "es2025.iterator"],
  [5, 7, "es2024"],
  [5, 8, "es2025.float16", "es2025.promise"],
  [5, 9, "esnext.error", "esnext.sharedmemory"],
];

/** The libs that were three until TypeScript 6 merged them, in the order of their parts. */
const WEB_LIB = /^(.*\/lib\.(?:dom|webworker))(\.iterable|\.asynciterable)?\.d\.ts$/;
const WEB_PARTS = [undefined, ".iterable", ".asynciterable"];

/** A bundled lib file, cut down to what its name means to the project's own compiler. */
export function libText(fileName: string, version: Version | undefined): string | undefined {
  const text = wholeText(fileName);
  if (text === undefined || !version || version.major >= 6) return text;
  if (fileName.endsWith("/lib.esnext.d.ts"))
    return ESNEXT_SINCE.filter(([major, minor]) => !isBefore(version, major, minor))
      .flatMap(([, , ...libs]) => libs)
      .map((lib) => `/// <reference lib="${lib}" />\n`)
      .join("");
  const [, whole, part] = WEB_LIB.exec(fileName) ?? [];
  return whole === undefined ? text : partsOf(`${whole}.d.ts`)[WEB_PARTS.indexOf(part)];
}

/** Headings divide the text. Its references bring in ES2015, which older compilers leave to the project. */
const partsOf = cached((fileName) =>
  (wholeText(fileName) ?? "").replace(/^\/\/\/ <reference .*/gm, "").split(/^\/\/\/ .* Iterable APIs/m),
);
