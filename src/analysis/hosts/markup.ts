import type { ts } from "ts-morph";
import { memoize } from "../context";
import { componentOf } from "./component";

/* The markup's code is read as words, so these may say yes too often, and never too seldom. */

const wordsOf = memoize((file: ts.SourceFile) => {
  const code = componentOf(file)?.markupCode.join("\n") ?? "";
  const words = code.match(/(?<![\p{ID_Continue}$]|[\p{ID_Continue}$)\]?]\.)[\p{ID_Continue}$]+/gu) ?? [];
  // `<row-list>` and `v-auto-focus` mean `RowList` and `vAutoFocus`.
  const joined = (code.match(/\w+(-\w+)+/g) ?? []).map((word) =>
    word.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase()),
  );
  const capitalised = joined.map((word) => word.charAt(0).toUpperCase() + word.slice(1));
  return new Set([...words, ...joined, ...capitalised]);
});

export function isInMarkup(file: ts.SourceFile, name: string): boolean {
  return wordsOf(file).has(name);
}

const WRITES = /\bbind:|^\{\s*#each\b|\+\+|--|(?<![=!<>])=(?![=>])/;

/** The name stands in a binding, in a list that bindings may reach into, or near an assignment. */
export function isWrittenByMarkup(file: ts.SourceFile, name: string): boolean {
  const pieces = componentOf(file)?.markupCode ?? [];
  return pieces.some((piece) => WRITES.test(piece) && piece.split(/[^\p{ID_Continue}$]+/u).includes(name));
}

/** As `bind:this={fields[i]}` may, or `rows.length = 9`. */
export function mayGetHolesFromMarkup(file: ts.SourceFile, name: string): boolean {
  const slot = `(?<![\\w$])${name.replaceAll("$", "\\$&")}\\s*(\\[[^\\]]*\\]|\\.length)`;
  const writes = new RegExp(
    `^(bind:|v-model)\\S* \\{?\\s*${slot}\\s*\\}?$|${slot}\\s*\\+?=(?![=>])|\\bdelete\\s+${slot}`,
  );
  return !!componentOf(file)?.markupCode.some((piece) => writes.test(piece));
}
