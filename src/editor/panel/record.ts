import { tellingRows, type Column, type Comparison, type Row } from "../../data/comparison";
import { CRITERIA, CURRENT, type Criterion, type Remark } from "../../data/explanation";
import { code, fenceFor, listed, phrasesOf } from "../../data/prose";

const TONE_LABELS = { pro: "**Pro:** ", con: "**Con:** ", neutral: "" } as const;

/** A decision record for a pull request: the column that was taken, and why the others were not. */
export function decisionRecord(comparison: Comparison, taken: Column, marked: readonly Criterion[]): string {
  const { columns, refusals, language } = comparison;
  const rows = tellingRows(columns, marked);
  const priorities = rows.filter((row) => row.marked).map((row) => lowerFirst(CRITERIA[row.criterion]));
  const remarksOf = (column: Column): Weighed[] => weighed(rows, columns.indexOf(column));
  const others = columns.filter((column) => column !== taken);
  const place = code(`${comparison.file}:${comparison.line}`, Infinity);
  return `${[
    `## Decision: ${taken.id === CURRENT ? "keep the code as it stands" : inline(taken.title)}`,
    `${place}: ${inline(comparison.sentence)}`,
    ...listing(taken, language),
    ...(priorities.length > 0 ? [`What matters most to us: ${listed(priorities)}.`] : []),
    ...titledList("**Why**", withTone(remarksOf(taken), "pro")),
    ...titledList("**What we accept**", withTone(remarksOf(taken), "con")),
    ...(others.length > 0 ? ["### Not taken"] : []),
    ...others.flatMap((column) => notTaken(column, language, remarksOf(column), remarksOf(taken))),
    ...titledList(
      "### Not possible here",
      refusals.map(({ title, reason }) => `${inline(title)}: ${inline(reason)}`),
    ),
    ...(rows.length > 0 ? ["### Pros and cons", table(columns, rows)] : []),
  ].join("\n\n")}\n`;
}

interface Weighed extends Remark {
  readonly criterion: Criterion;
}

function weighed(rows: readonly Row[], column: number): Weighed[] {
  return rows.flatMap(({ criterion, cells }) =>
    (cells[column] ?? []).map((remark) => ({ ...remark, criterion })),
  );
}

function withTone(remarks: readonly Weighed[], tone: Remark["tone"]): string[] {
  return remarks
    .filter((remark) => remark.tone === tone)
    .map(({ criterion, text }) => `${CRITERIA[criterion]}: ${inline(text)}`);
}

/** A con that the taken column shares is no reason against another. */
function notTaken(column: Column, language: string, own: Weighed[], ofTaken: Weighed[]): string[] {
  const shared = withTone(ofTaken, "con");
  const reasons = withTone(own, "con").filter((reason) => !shared.includes(reason));
  return [
    `#### ${inline(column.title)}`,
    ...listing(column, language),
    ...(reasons.length > 0
      ? titledList("**Why not**", reasons)
      : ["It has no con that the choice taken lacks."]),
  ];
}

function listing({ excerpts, safety, caveats, otherFiles }: Column, language: string): string[] {
  const source = excerpts.join("\n// …\n");
  const fence = fenceFor(source, 3);
  const files = otherFiles.map((file) => code(file, Infinity));
  return [
    `${fence}${language}\n${source}\n${fence}`,
    ...(files.length > 0 ? [`Also changes ${listed(files)}.`] : []),
    ...(safety === "safe" ? ["Safe: it behaves as the code did."] : []),
    ...titledList("**Needs review**", caveats.map(inline)),
  ];
}

function titledList(title: string, items: readonly string[]): string[] {
  return items.length > 0 ? [title, items.map((item) => `- ${item}`).join("\n")] : [];
}

function table(columns: readonly Column[], rows: readonly Row[]): string {
  const cell = (remarks: readonly Remark[]): string =>
    remarks.map(({ tone, text }) => TONE_LABELS[tone] + inline(text)).join("<br>");
  const lines = [
    ["Criterion", ...columns.map((column) => inline(column.title))],
    ["---", ...columns.map(() => "---")],
    ...rows.map((row) => [CRITERIA[row.criterion] + (row.marked ? " ★" : ""), ...row.cells.map(cell)]),
  ];
  // A pipe ends a cell even inside quoted code.
  return lines
    .map((cells) => `| ${cells.map((text) => text.replaceAll("|", "\\|")).join(" | ")} |`)
    .join("\n");
}

/** A sentence on one line, in which nothing but its quoted code is markup. */
function inline(sentence: string): string {
  return phrasesOf(sentence)
    .map(({ text, isCode }) => (isCode ? code(text, Infinity) : escaped(text)))
    .join("");
}

function escaped(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[\\`*_[\]<>&~#$]/g, "\\$&");
}

function lowerFirst(text: string): string {
  return text.charAt(0).toLowerCase() + text.slice(1);
}
