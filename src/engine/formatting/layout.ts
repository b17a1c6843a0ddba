import { ts } from "ts-morph";
import { memoize } from "../../analysis/context";
import { walk } from "../../analysis/syntax";
import { applyEdits, spanContains, spansOverlap } from "../../data/edits";
import type { Edit, Span } from "../../data/finding";
import { keepDirectives } from "../../refactors/print/directives";
import { styleOf } from "../../refactors/print/style";
import { cached } from "../files/disk";
import type { Fields } from "../projects/manifest";
import { sourceOf } from "../projects/parsed-files";
import { formatRegion, formatScript } from "./excerpt";
import type { Setup } from "./options";
import { type Region, regionsAround } from "./regions";

/**
 * The edits to the result of `edits` that format the statements which they changed. Statements that were as
 * Prettier prints them are so again. Others are formatted only in a file of the same style, and only if no line
 * changes that the rewrite left alone.
 */
export function layoutEdits(before: ts.SourceFile, edits: readonly Edit[], setup: Setup): Edit[] {
  const inferred = inferredOptions(before);
  const { options, basis } = fitted(setup, inferred);
  const old = sourceOf(before).text;
  const changes = changesOf(old, edits);
  const oldRegions = regionsAround(
    before,
    old,
    changes.map(({ from }) => from),
  ).filter(({ start, end }) => start < end);
  const wasFormatted = memoize(
    (region: Region) => formatRegion(old, region, options) === old.slice(region.start, region.end),
  );
  const sharesStyle = (basis === "stated" || basis === "implied") && isSameStyle(inferred, options);
  if (!sharesStyle && !oldRegions.some(wasFormatted)) return [];
  if (basis === "assumed" && !passes(before)(JSON.stringify(options))) return [];

  const text = applyEdits(old, edits);
  const after = parseLike(before, applyEdits(before.text, edits));
  const layout = regionsAround(
    after,
    text,
    changes.map(({ to }) => to),
  ).flatMap((region): Edit[] => {
    const inside = changes.filter(({ to }) => to.start <= region.end && region.start <= to.end);
    const sources = oldRegions.filter((each) =>
      inside.some(({ from }) => spansOverlap(each, from) || spanContains(each, from)),
    );
    const isOwed = sources.length > 0 ? sources.every(wasFormatted) : oldRegions.some(wasFormatted);
    if (!isOwed && !sharesStyle) return [];
    const blanks = [region.start, region.end].flatMap((position) => surplusBlankLines(text, position));
    const formatted = region.start < region.end ? formatRegion(text, region, options) : undefined;
    if (formatted === undefined || formatted === text.slice(region.start, region.end)) return blanks;
    const kept = new Set(formatted.split(/\r?\n/));
    const isModest = (): boolean => untouchedLines(text, region, inside).every((line) => kept.has(line));
    return isOwed || isModest() ? [...blanks, { start: region.start, end: region.end, text: formatted }] : [];
  });
  const distinct = [...new Map(layout.map((edit) => [edit.start, edit])).values()];
  const keepsStatements = (): boolean =>
    shapeOf(parseLike(before, applyEdits(after.text, distinct))) === shapeOf(after);
  return distinct.length > 0 && keepsStatements() ? [...keepDirectives(after, distinct)] : [];
}

/** With no config, a file that is unlike the defaults can only show by passing that it has options of its own. */
function fitted(setup: Setup, inferred: Fields): Setup {
  const { basis, options } = setup;
  if (basis === "stated") return setup;
  if (basis === "partial") return { basis, options: { ...inferred, ...options } };
  const isAlike =
    isSameStyle(inferred, options) && inferred.arrowParens === (options.arrowParens ?? "always");
  return isAlike ? setup : { basis: "assumed", options: inferred };
}

/** What an edit replaces, and where its text stands afterwards. */
interface Change {
  readonly from: Span;
  readonly to: Span;
}

function changesOf(text: string, edits: readonly Edit[]): Change[] {
  let shift = 0;
  return edits
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .map((edit) => {
      const start = edit.start + shift;
      shift += edit.text.length - (edit.end - edit.start);
      // A cut within a line changes the statement beside it.
      const reach = edit.text === "" && !text.slice(edit.start, edit.end).includes("\n") ? 1 : 0;
      return { from: edit, to: { start: Math.max(0, start - reach), end: start + edit.text.length + reach } };
    });
}

function untouchedLines(text: string, { start, end }: Span, changes: readonly Change[]): string[] {
  return [...text.slice(start, end).matchAll(/.+/g)]
    .filter(
      ({ index, 0: line }) =>
        !changes.some(({ to }) => to.start <= start + index + line.length && start + index <= to.end),
    )
    .map(([line]) => line);
}

/** Prettier keeps one blank line between statements, and none at the edges of a block. */
function surplusBlankLines(text: string, position: number): Edit[] {
  const head = text.slice(0, position).trimEnd();
  const gap = /\s*/y;
  gap.lastIndex = head.length;
  const lineEnds = [...(gap.exec(text)?.[0] ?? "").matchAll(/\n/g)].map(
    ({ index }) => head.length + index + 1,
  );
  const next = text.slice(gap.lastIndex, gap.lastIndex + 2);
  const isEdge = /[{:]/.test(head.slice(-1)) || /^(}|<\/|$)/.test(next);
  const [start, end] = [head === "" ? 0 : lineEnds[isEdge ? 0 : 1], lineEnds.at(-1)];
  return start !== undefined && end !== undefined && start < end ? [{ start, end, text: "" }] : [];
}

function inferredOptions(file: ts.SourceFile): Fields {
  const { indent, quote, semicolon, parenthesizeParameter, trailingComma, width } = styleOf(file);
  return {
    ...(indent === "\t" ? { useTabs: true } : { tabWidth: indent.length }),
    singleQuote: quote === "'",
    semi: semicolon !== "",
    arrowParens: parenthesizeParameter ? "always" : "avoid",
    trailingComma: trailingComma && /,\r?\n\s*\)/.test(file.text) ? "all" : "es5",
    printWidth: width,
  };
}

function isSameStyle(a: Fields, b: Fields): boolean {
  const styleIn = ({ useTabs, tabWidth = 2, singleQuote = false, semi = true }: Fields): string =>
    [useTabs ? "tabs" : tabWidth, singleQuote, semi].join();
  return styleIn(a) === styleIn(b);
}

/** With no config to say so, only the whole text shows that Prettier is in use. */
const passes = memoize((file: ts.SourceFile) =>
  cached((options) => {
    const text = file.text.replaceAll("\r\n", "\n");
    return formatScript(file, text, JSON.parse(options) as Fields) === text;
  }),
);

function parseLike(file: ts.SourceFile, text: string): ts.SourceFile {
  const { scriptKind } = file as ts.SourceFile & { scriptKind: ts.ScriptKind };
  const options = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  };
  return ts.createSourceFile(file.fileName, text, options, true, scriptKind);
}

/** Formatted alone, a statement may lose a semicolon that its neighbour needs. */
function shapeOf(file: ts.SourceFile): string {
  const kinds: number[] = [];
  walk(file, (node) => {
    const isEmpty = ts.isEmptyStatement(node) || ts.isSemicolonClassElement(node);
    if (!isEmpty && (ts.isStatement(node) || ts.isClassElement(node))) kinds.push(node.kind);
  });
  return kinds.join();
}
