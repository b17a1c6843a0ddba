import { getLibFiles, libFolderInMemoryPath } from "@ts-morph/common";
import { isBefore, type Version } from "./compiler-version";

export const LIB_FOLDER = libFolderInMemoryPath;

const LIBS = new Map(getLibFiles().map(({ fileName, text }) => [`${LIB_FOLDER}/${fileName}`, text]));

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

/** A bundled lib file, with `esnext` cut down to what it means to the project's own compiler. */
export function libText(fileName: string, version: Version | undefined): string | undefined {
  if (!version || version.major >= 6 || fileName !== `${LIB_FOLDER}/lib.esnext.d.ts`)
    return LIBS.get(fileName);
  return ESNEXT_SINCE.filter(([major, minor]) => !isBefore(version, major, minor))
    .flatMap(([, , ...libs]) => libs)
    .map((lib) => `/// <reference lib="${lib}" />\n`)
    .join("");
}
