import { ts } from "ts-morph";
import { spanOf, walk } from "../../../analysis/syntax";
import { applyEdits, spanContains, spansOverlap } from "../../../data/edits";
import type { Edit, Span } from "../../../data/finding";

/** The code in question, as it stands or as one choice leaves it. */
export interface Version {
  /** The largest nodes that lie wholly within the places in question. */
  readonly roots: readonly ts.Node[];
  /** The text of each place. */
  readonly texts: readonly string[];
}

/** The loop and all that any choice edits, so that every version is measured over the same code. */
export function placesOf(extent: Span, edits: readonly Edit[]): Span[] {
  const places: Span[] = [];
  for (const { start, end } of [extent, ...edits].toSorted((a, b) => a.start - b.start)) {
    const last = places.at(-1);
    if (last && start <= last.end)
      places[places.length - 1] = { start: last.start, end: Math.max(last.end, end) };
    else places.push({ start, end });
  }
  return places;
}

/** A choice is measured by parsing what it writes, so what is said of it cannot drift from what it does. */
export function versionOf(file: ts.SourceFile, places: readonly Span[], edits: readonly Edit[]): Version {
  const parsed =
    edits.length === 0
      ? file
      : ts.createSourceFile(
          file.fileName,
          applyEdits(file.text, edits),
          file.languageVersion,
          true,
          kindOf(file),
        );
  const moved = places.map((place) => ({
    start: place.start + growthOf(edits.filter((edit) => edit.start < place.start)),
    end: place.end + growthOf(edits.filter((edit) => edit.start <= place.end)),
  }));
  return {
    roots: moved.flatMap((place) => rootsIn(parsed, place)),
    texts: moved.map(({ start, end }) => parsed.text.slice(start, end)),
  };
}

function kindOf(file: ts.SourceFile): ts.ScriptKind {
  return file.languageVariant === ts.LanguageVariant.JSX ? ts.ScriptKind.TSX : ts.ScriptKind.TS;
}

function growthOf(edits: readonly Edit[]): number {
  return edits.reduce((growth, { start, end, text }) => growth + text.length - (end - start), 0);
}

function rootsIn(file: ts.SourceFile, place: Span): ts.Node[] {
  const roots: ts.Node[] = [];
  walk(file, (node) => {
    if (!spansOverlap(place, { start: node.pos, end: node.end })) return "skip";
    if (node === file || !spanContains(place, spanOf(node))) return;
    roots.push(node);
    return "skip";
  });
  return roots;
}

export function nodesIn(roots: readonly ts.Node[]): ts.Node[] {
  const nodes: ts.Node[] = [];
  for (const root of roots) walk(root, (node) => void nodes.push(node));
  return nodes;
}

/** The nodes that run once, not for each element. */
export function outerNodesIn(roots: readonly ts.Node[]): ts.Node[] {
  const nodes: ts.Node[] = [];
  for (const root of roots) {
    walk(root, (node) => (node !== root && isRepeated(node) ? "skip" : void nodes.push(node)));
  }
  return nodes;
}

function isRepeated(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isFunctionLike(node)) return true;
  if (!ts.isIterationStatement(parent, false)) return false;
  if (ts.isForStatement(parent)) return node !== parent.initializer;
  return node === parent.statement || ts.isWhileStatement(parent) || ts.isDoStatement(parent);
}

/** An expression's text, such that laying it out anew does not change it. */
export function spellingOf(node: ts.Node): string {
  return node.getText().replace(/\s+/g, "");
}
