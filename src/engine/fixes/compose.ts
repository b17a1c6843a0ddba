import { applyEdits } from "../../data/edits";
import type { Edit, Span } from "../../data/finding";

/**
 * Edits to the original text that do what `first` does and then `rewrites`, which refer to its result.
 * The edits of one rewrite always end up in one edit, so that each can be applied without the others.
 */
export function composeEdits(
  original: string,
  first: readonly Edit[],
  rewrites: readonly (readonly Edit[])[],
): Edit[] {
  const between = applyEdits(original, first);
  let shift = 0;
  const earlier = inOrder(first).map(({ start, end, text }) => {
    const growth = text.length - (end - start);
    shift += growth;
    return { start: start + shift - growth, end: end + shift, growth };
  });

  let offset = 0;
  return clustersOf<Span | Edit | (Span & { growth: number })>([
    ...earlier,
    ...rewrites.map(hullOf),
    ...rewrites.flat(),
  ]).flatMap(({ start, end, members }) => {
    const later = members.filter((member) => "text" in member).map((edit) => shifted(edit, -start));
    const from = start - offset;
    offset += members.reduce((sum, member) => sum + ("growth" in member ? member.growth : 0), 0);
    const text = applyEdits(between.slice(start, end), later);
    return trimmed(original, { start: from, end: end - offset, text });
  });
}

function hullOf(edits: readonly Edit[]): Span {
  return {
    start: Math.min(...edits.map(({ start }) => start)),
    end: Math.max(...edits.map(({ end }) => end)),
  };
}

function inOrder<Item extends Span>(spans: readonly Item[]): Item[] {
  return spans.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

function shifted(edit: Edit, by: number): Edit {
  return { start: edit.start + by, end: edit.end + by, text: edit.text };
}

/** Groups the spans that overlap or touch. */
function clustersOf<Item extends Span>(spans: readonly Item[]): (Span & { members: Item[] })[] {
  const clusters: { start: number; end: number; members: Item[] }[] = [];
  for (const span of inOrder(spans)) {
    const last = clusters.at(-1);
    if (last && span.start <= last.end) {
      last.end = Math.max(last.end, span.end);
      last.members.push(span);
    } else clusters.push({ start: span.start, end: span.end, members: [span] });
  }
  return clusters;
}

/** The edit without the text that it leaves as it was; none if that is all of it. */
function trimmed(original: string, { start, end, text }: Edit): Edit[] {
  const old = original.slice(start, end);
  if (old === text) return [];
  const room = Math.min(old.length, text.length);
  let head = 0;
  while (head < room && old[head] === text[head]) head++;
  let tail = 0;
  while (tail < room - head && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  // An editor has no position inside a CRLF or a surrogate pair.
  if (head > 0 && /[\r\uD800-\uDBFF]/.test(old.charAt(head - 1))) head--;
  if (tail > 0 && /[\n\uDC00-\uDFFF]/.test(old.charAt(old.length - tail))) tail--;
  return [{ start: start + head, end: end - tail, text: text.slice(head, text.length - tail) }];
}
