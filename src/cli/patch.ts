import fs from "node:fs";
import path from "node:path";
import { diffArrays } from "diff";
import { applyEdits } from "../data/edits";
import type { Edit } from "../data/finding";
import { decode, encode } from "../engine/files/encoding";
import { foldersAbove, isWithin, withSlashes } from "../engine/files/paths";

const CONTEXT_LINES = 3;
/** Past this, the lines of one rewrite are shown as all taken out and all put in, which takes no search. */
const MOST_EDITS_SOUGHT = 200;

interface Row {
  readonly mark: " " | "-" | "+";
  readonly line: string;
}

/** Where a patch must be applied, as `git apply` takes no path that leaves its folder. */
export function folderToApplyIn(files: readonly string[]): string {
  const here = withSlashes(process.cwd());
  const targets = files.map((file) => withSlashes(fs.realpathSync(file)));
  const holdsAll = (folder: string): boolean => targets.every((target) => isWithin(folder, target));
  if (holdsAll(here)) return here;
  const around = foldersAbove(targets[0] ?? here).filter(holdsAll);
  const repository = around.find((folder) => fs.existsSync(path.join(folder, ".git")));
  return repository ?? around.find((folder) => isWithin(folder, here)) ?? around[0] ?? here;
}

/** Has the file's own bytes, so that `git apply` takes it; only UTF-16, which no patch tool reads, becomes UTF-8. */
export function patchOf(folder: string, file: string, before: string, edits: readonly Edit[]): Buffer {
  const { encoding } = decode(fs.readFileSync(file));
  const isWide = encoding.name.startsWith("utf16");
  const mark = encoding.bom && !isWide ? "\uFEFF" : "";
  const shifted = edits.map((edit) => ({
    ...edit,
    start: edit.start + mark.length,
    end: edit.end + mark.length,
  }));
  const hunks = hunksOf(rowsOf(mark + before, shifted));
  const name = withSlashes(path.relative(folder, fs.realpathSync(file)));
  const header = `--- ${quoted(`a/${name}`)}\n+++ ${quoted(`b/${name}`)}\n`;
  const bytes = isWide ? undefined : encode(hunks, { ...encoding, bom: false });
  return Buffer.concat([Buffer.from(header), bytes ?? Buffer.from(hunks)]);
}

function quoted(name: string): string {
  const octal = (character: string): string =>
    Array.from(Buffer.from(character), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  const escaped = name.replace(/["\\\p{Cc}]/gu, octal);
  if (escaped !== name) return `"${escaped}"`;
  return name.includes(" ") ? `${name}\t` : name;
}

/** Compares only the lines that the edits touch, so the time grows with the file and not with its square. */
function rowsOf(text: string, edits: readonly Edit[]): Row[] {
  const runs: Row[][] = [];
  let done = 0;
  for (const { start, end, within } of touchedLines(text, edits)) {
    const old = text.slice(start, end);
    runs.push(marked(" ", linesOf(text.slice(done, start))), compared(old, applyEdits(old, within)));
    done = end;
  }
  return [...runs.flat(), ...marked(" ", linesOf(text.slice(done)))];
}

/** Runs of whole lines, each with its edits counted from its start. */
function touchedLines(
  text: string,
  edits: readonly Edit[],
): { start: number; end: number; within: Edit[] }[] {
  const runs: ReturnType<typeof touchedLines> = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    let run = runs.at(-1);
    if (!run || (edit.start >= run.end && text[run.end - 1] === "\n")) {
      const start = edit.start === 0 ? 0 : text.lastIndexOf("\n", edit.start - 1) + 1;
      runs.push((run = { start, end: start, within: [] }));
    }
    if (edit.end >= run.end) run.end = text.indexOf("\n", edit.end) + 1 || text.length;
    run.within.push({ start: edit.start - run.start, end: edit.end - run.start, text: edit.text });
  }
  return runs;
}

function compared(before: string, after: string): Row[] {
  const [old, fresh] = [linesOf(before), linesOf(after)];
  const parts = diffArrays(old, fresh, { maxEditLength: MOST_EDITS_SOUGHT });
  if (!parts) return [...marked("-", old), ...marked("+", fresh)];
  return parts.flatMap(({ added, removed, value }) => marked(added ? "+" : removed ? "-" : " ", value));
}

function hunksOf(rows: readonly Row[]): string {
  const isShown = new Uint8Array(rows.length + 1);
  rows.forEach(({ mark }, index) => {
    if (mark !== " ")
      isShown.fill(1, Math.max(0, index - CONTEXT_LINES), Math.min(rows.length, index + CONTEXT_LINES + 1));
  });
  const hunks: string[] = [];
  let growth = 0;
  let added = 0;
  for (let start = isShown.indexOf(1); start >= 0;) {
    const end = isShown.indexOf(0, start);
    const hunk = rows.slice(start, end);
    const [old = 0, fresh = 0] = ["+", "-"].map((other) => hunk.filter(({ mark }) => mark !== other).length);
    const line = start - added + 1;
    hunks.push(`@@ -${line},${old} +${line + growth},${fresh} @@\n${hunk.map(printed).join("")}`);
    growth += fresh - old;
    added += hunk.length - old;
    start = isShown.indexOf(1, end);
  }
  return hunks.join("");
}

function printed({ mark, line }: Row): string {
  return line.endsWith("\n") ? mark + line : `${mark}${line}\n\\ No newline at end of file\n`;
}

function marked(mark: Row["mark"], lines: readonly string[]): Row[] {
  return lines.map((line) => ({ mark, line }));
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}
