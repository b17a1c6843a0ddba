import { getLibFiles } from "@ts-morph/common";

/** The compiler's libs by file name, without the comments that would slow every parse. */
export const LIB_FILES: Readonly<Record<string, string>> = Object.fromEntries(
  getLibFiles().map(({ fileName, text }) => [
    fileName,
    text.replace(/^\s*\/\*\*[^]*?\*\//gm, "").replace(/^\s+/gm, ""),
  ]),
);
