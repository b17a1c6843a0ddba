/** Comments, a shebang, a directive or a script tag: what may stand before a file's first statement. */
const OPENING = /^(?:\s+|#!.*|\/\/.*|\/\*[^]*?\*\/|<!--[^]*?-->|<script\b[^>]*>|(["'])use [\w ]+\1;?)*/;

/** Each is a set of marks that must all be there. */
const SIGNS: readonly (readonly RegExp[])[] = [
  [/@generated\b/],
  [/\bDO NOT EDIT\b/],
  [/generated\b/i, /\b(do not|don't) (edit|modify)\b/i],
  [/\beslint-disable(?![\w-])/, /@ts-nocheck\b/],
];

/** Whether the file opens by saying that a tool wrote it. A mark further down is about something else. */
export function isGenerated(text: string): boolean {
  const opening = OPENING.exec(text)?.[0] ?? "";
  return SIGNS.some((marks) => marks.every((mark) => mark.test(opening)));
}
