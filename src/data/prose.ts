/** A run of a sentence: plain words, or code. */
export interface Phrase {
  readonly text: string;
  readonly isCode: boolean;
}

const QUOTE_LIMIT = 60;
const CODE_SPAN = /(?<!`)(`+)(?!`)(.+?)(?<!`)\1(?!`)/gs;

/** A run of backticks that is longer than any in the text. */
export function fenceFor(text: string, shortest: number): string {
  const runs = text.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((length, run) => Math.max(length, run.length + 1), shortest));
}

/** Code on one line, cut to a length that a label or a sentence can carry. */
export function abridge(source: string, limit = QUOTE_LIMIT): string {
  const line = source
    .trim()
    .split(/[\r\n]+/)
    .map((part) => part.trim())
    .reduce((joined, part) => joined + (/^\??\.\w/.test(part) ? "" : " ") + part);
  if (line.length <= limit) return line;
  return `${line.slice(0, limit - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

/** Quotes the user's code for a sentence, as Markdown does, so that its own backticks stay text. */
export function code(source: string, limit = QUOTE_LIMIT): string {
  const text = abridge(source, limit);
  const fence = fenceFor(text, 1);
  const padding = fence.length > 1 ? " " : "";
  return fence + padding + text + padding + fence;
}

/** Splits a sentence at its quoted code. A backtick with no partner is plain text. */
export function phrasesOf(sentence: string): Phrase[] {
  // The pattern's two groups make every third piece a fence, and the piece after it code.
  return sentence
    .split(CODE_SPAN)
    .map((piece, index) => ({ text: index % 3 === 1 ? "" : piece, isCode: index % 3 === 2 }))
    .map(({ text, isCode }) => ({ text: isCode ? text.replace(/^ (.+) $/s, "$1") : text, isCode }))
    .filter(({ text }) => text !== "");
}

/** "1 pass", "2 passes". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** "a", "a and b", "a, b and c". */
export function listed(items: readonly string[], last = "and"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${last} ${items.at(-1)}`;
}

/** For a clause that stands alone. A first word that looks like code, such as `forEach` or `n`, is left as it is. */
export function capitalised(clause: string): string {
  return clause.replace(/^(?:a|[a-z]{2,})(?=[ ,:])/, (word) => word.charAt(0).toUpperCase() + word.slice(1));
}
