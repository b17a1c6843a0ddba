import { ts } from "ts-morph";

interface Tables {
  readonly libMap: Map<string, string>;
  readonly targetOptionDeclaration: { readonly type: Map<string, ts.ScriptTarget> };
}

const FIRST_UNKNOWN_EDITION = 2026;
const EDITIONS_AHEAD = 10;

/**
 * A newer compiler gives a year to what the bundled one still calls `esnext`. The compiler looks such names up in
 * two tables, for configs, `extends` and `/// <reference lib>` alike.
 */
export function learnNewerEditions(): void {
  const { libMap, targetOptionDeclaration } = ts as unknown as Tables;
  const upcoming = [...libMap].filter(([name]) => name.startsWith("esnext"));
  for (let year = FIRST_UNKNOWN_EDITION; year < FIRST_UNKNOWN_EDITION + EDITIONS_AHEAD; year++) {
    if (libMap.has(`es${year}`)) continue;
    targetOptionDeclaration.type.set(`es${year}`, ts.ScriptTarget.ESNext);
    for (const [name, file] of upcoming) libMap.set(name.replace("next", String(year)), file);
  }
}
