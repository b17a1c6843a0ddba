import { ts } from "ts-morph";
import { applyEdits, movedOffset, spanContains } from "../../../data/edits";
import type { Edit, Span } from "../../../data/finding";
import { removeSpan } from "../statements";
import { type Directive, directivesIn, lineAt, MAY_HOLD_DIRECTIVE } from "./read";
import { type Placed, placed, tracer } from "./trace";
import { closing, covering, opening } from "./write";

const OF_LOOPS = /^(no-restricted-syntax|guard-for-in|no-plusplus|.*\/(prefer-for-of|no-for-loop))$/;

/** The same rewrite, with each lint directive on, or around, the code that it covered. */
export function keepDirectives(file: ts.SourceFile, edits: readonly Edit[]): readonly Edit[] {
  if (!MAY_HOLD_DIRECTIVE.test(file.text)) return edits;
  const own = placed(edits.filter(({ path }) => path === undefined));
  const disturbed = directivesIn(file).filter((directive) => isDisturbed(directive, own));
  if (disturbed.length === 0) return edits;
  const kind = file.languageVariant === ts.LanguageVariant.JSX ? ts.ScriptKind.TSX : ts.ScriptKind.TS;
  const after = ts.createSourceFile("after", applyEdits(file.text, own), ts.ScriptTarget.Latest, true, kind);
  const trace = tracer(file, after, own);
  const covered = new Map(
    disturbed.map((directive) => [
      directive,
      tracedSpans(directive, own)
        .flatMap(trace)
        .toSorted((a, b) => a - b),
    ]),
  );
  const copies = copiesOf(after, own, covered);
  const mends = [...covered].flatMap(([directive, code]) => {
    const copy = copies.get(directive);
    if (!outlivesItsLoop(directive, file.text, after.text, own))
      return mend(after, own, directive, code, copy);
    return copy ? [removeSpan(after.text, copy.comment)] : [];
  });
  return mends.length === 0
    ? edits
    : [...composed(after.text, own, mends), ...edits.filter(({ path }) => path)];
}

/** It only allowed a loop, which is gone; linters report a directive that turns nothing off. */
function outlivesItsLoop(
  { form, rules, covers }: Directive,
  before: string,
  after: string,
  edits: readonly Placed[],
): boolean {
  const line = before.slice(covers.start, covers.end).replace(/\/[/*].*/g, "");
  const header = covers.start + line.indexOf("for");
  const edit = edits.find(({ start, end }) => start <= header && header < end);
  return (
    form !== "range" &&
    rules.split(/[\s,]+/).every((rule) => OF_LOOPS.test(rule)) &&
    /^\s*for\s*\(.*[){]\s*$/.test(line) &&
    !!edit &&
    !/\bfor\s*\(/.test(after.slice(lineAt(after, edit.to.start).start, edit.to.end))
  );
}

function isDisturbed({ comment, closing, covers, form }: Directive, edits: readonly Edit[]): boolean {
  const start = Math.min(comment.start, covers.start);
  const touching = edits.filter((edit) => edit.start <= (closing ?? covers).end && edit.end >= start);
  return touching.length > 0 && (form !== "range" || !edits.every((edit) => spanContains(covers, edit)));
}

/** Of a range, which may be most of the file, only what is rewritten can have left it. */
function tracedSpans({ form, covers }: Directive, edits: readonly Edit[]): Span[] {
  if (form !== "range") return [covers];
  return edits.map(({ start, end }) => ({
    start: Math.max(start, covers.start),
    end: Math.min(end, covers.end),
  }));
}

const holds = ({ covers }: Directive, position: number): boolean =>
  covers.start <= position && position <= covers.end;
const isRewritten = (comment: Span | undefined, edits: readonly Span[]): boolean =>
  !!comment && edits.some((edit) => spanContains(edit, comment));

/** What has become of each directive's comment. Of several that are spelled alike, those in place come first. */
function copiesOf(
  after: ts.SourceFile,
  edits: readonly Placed[],
  covered: ReadonlyMap<Directive, readonly number[]>,
): Map<Directive, Directive> {
  const copies = new Map<Directive, Directive>();
  const free = new Set(directivesIn(after));
  for (const mustCover of [true, false]) {
    for (const [directive, code] of covered) {
      const { comment } = directive;
      const isCopy = (other: Directive): boolean =>
        isRewritten(comment, edits)
          ? other.comment.text === comment.text &&
            isRewritten(
              other.comment,
              edits.map(({ to }) => to),
            ) &&
            (!mustCover || code.some((position) => holds(other, position)))
          : other.comment.start === movedOffset(edits, comment.start);
      const copy = copies.has(directive) ? undefined : [...free].find(isCopy);
      if (copy && free.delete(copy)) copies.set(directive, copy);
    }
  }
  return copies;
}

function mend(
  after: ts.SourceFile,
  edits: readonly Placed[],
  directive: Directive,
  code: readonly number[],
  copy: Directive | undefined,
): Edit[] {
  const { text } = after;
  const alike = directivesIn(after).filter(
    ({ verb, rules }) => verb === directive.verb && rules === directive.rules,
  );
  const bare = code.filter((position) => !alike.some((other) => holds(other, position)));
  const [first, last] = [code[0], code.at(-1)];
  if (bare.length === 0 || first === undefined || last === undefined) return [];
  const removing = (comment: Span | undefined): Edit[] => (comment ? [removeSpan(text, comment)] : []);
  const around = (positions: readonly number[], removed: readonly Edit[]): Edit[] => {
    const added = clustersOf(text, positions).map((lines) => covering(after, directive, lines));
    return added.every((each) => each !== undefined) ? [...removed, ...added.flat()] : [];
  };
  if (directive.form !== "range") return around(code, removing(copy?.comment));
  const [opens, closes] = [directive.comment, directive.closing].map((comment) =>
    isRewritten(comment, edits),
  );
  if (opens && closes) return around(code, [...removing(copy?.comment), ...removing(copy?.closing)]);
  if (opens) return [...removing(copy?.comment), opening(after, directive, lineAt(text, first))];
  return closes
    ? [...removing(copy?.closing), closing(after, directive, lineAt(text, last))]
    : around(bare, []);
}

/** The lines of `positions`, in groups that no blank line parts. */
function clustersOf(text: string, positions: readonly number[]): Span[][] {
  const lines = [
    ...new Map(positions.map((at) => lineAt(text, at)).map((line) => [line.start, line])).values(),
  ];
  const starts = [...lines.keys()].filter(
    (index) => index === 0 || /\n\s*\n/.test(text.slice(lines[index - 1]?.end, lines[index]?.start)),
  );
  return starts.map((start, index) => lines.slice(start, starts[index + 1]));
}

/** Edits of the old text that do both `edits` and `mends`, which are edits of the new `text`. */
function composed(text: string, edits: readonly Placed[], mends: readonly Edit[]): Edit[] {
  const regions: Span[] = [];
  for (const { start, end } of [...edits.map(({ to }) => to), ...mends].toSorted(
    (a, b) => a.start - b.start,
  )) {
    const last = regions.at(-1);
    if (last && start <= last.end)
      regions[regions.length - 1] = { start: last.start, end: Math.max(last.end, end) };
    else regions.push({ start, end });
  }
  const growth = (some: readonly Placed[]): number =>
    some.reduce((sum, edit) => sum + edit.text.length - (edit.end - edit.start), 0);
  return regions.map((region) => {
    const { start, end } = region;
    const inside = withoutOverlaps(mends.filter((each) => spanContains(region, each)));
    return {
      start: start - growth(edits.filter(({ to }) => to.end < start)),
      end: end - growth(edits.filter(({ to }) => to.end <= end)),
      text: applyEdits(
        text.slice(start, end),
        inside.map((each) => ({ ...each, start: each.start - start, end: each.end - start })),
      ),
    };
  });
}

/** Two removals may both claim the blanks between their comments. */
function withoutOverlaps(edits: readonly Edit[]): Edit[] {
  let reached = 0;
  return edits
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .map((edit) => {
      const start = Math.max(edit.start, reached);
      reached = Math.max(edit.end, start);
      return { ...edit, start, end: reached };
    });
}
