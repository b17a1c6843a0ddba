import { Parser } from "htmlparser2";
import type { Language } from "../../data/engine-api";
import type { Span } from "../../data/finding";

export type ScriptLanguage = Exclude<Language, "vue" | "svelte">;

/** What the compiler reads of a file. Offsets and lines are those of the file. */
export interface Script {
  readonly code: string;
  readonly language: ScriptLanguage;
  /** For a component: where its scripts are. */
  readonly blocks?: readonly Span[];
}

interface Block extends Span {
  readonly lang: string;
}

export function scriptOf(text: string, language: Language): Script {
  if (language !== "vue" && language !== "svelte") return { code: text, language };
  const blocks = scriptBlocks(text);
  const uses = (pattern: RegExp): boolean => blocks.some((block) => pattern.test(block.lang));
  return {
    code: blankAround(text, blocks),
    language: `${uses(/^t/) ? "ts" : "js"}${uses(/x$/) ? "x" : ""}`,
    blocks,
  };
}

function blankAround(text: string, blocks: readonly Span[]): string {
  const blank = (start: number, end?: number): string => text.slice(start, end).replace(/[^\r\n]/g, " ");
  const parts = blocks.map((block, index) => {
    const gap = blank(blocks[index - 1]?.end ?? 0, block.start);
    // A semicolon keeps the last statement of one block apart from the first of the next.
    return (index === 0 ? gap : `;${gap.slice(1)}`) + text.slice(block.start, block.end);
  });
  return parts.join("") + blank(blocks.at(-1)?.end ?? 0);
}

/** Scripts inside these belong to the page, not to the component. */
const MARKUP = new Set(["template", "svelte:head", "docs"]);

function scriptBlocks(text: string): Block[] {
  const blocks: Block[] = [];
  let markupDepth = 0;
  let open: Omit<Block, "end"> | undefined;
  const parser: Parser = new Parser(
    {
      onopentag(name, attributes) {
        if (MARKUP.has(name)) markupDepth++;
        const lang = name === "script" && markupDepth === 0 ? langOf(attributes) : undefined;
        open = lang === undefined ? undefined : { start: parser.endIndex + 1, lang };
      },
      onclosetag(name, implied) {
        if (MARKUP.has(name)) markupDepth--;
        if (open && !implied) blocks.push({ ...open, end: parser.startIndex });
        open = undefined;
      },
    },
    { recognizeSelfClosing: true, decodeEntities: false, lowerCaseTags: false },
  );
  parser.end(text);
  return blocks;
}

function langOf({ lang, type }: Record<string, string | undefined>): string | undefined {
  const name = lang ?? type?.replace(/^(text|application)\//, "") ?? "js";
  return /^([jt]sx?|javascript|typescript|module)$/.test(name) ? name : undefined;
}
