import { ts } from "ts-morph";
import type { Span } from "../../data/finding";
import { memoize } from "../context";
import { nodesOfKind, within } from ".";
import { isJavaScript } from "../types";

export interface Comment extends Span {
  readonly text: string;
}

/** The comments that lie wholly in a span, in order. Found by tokens, so strings and patterns cannot fool it. */
export function commentsIn(file: ts.SourceFile, span: Span, scope: ts.Node = file): Comment[] {
  if (!/\/[/*]/.test(file.text.slice(span.start, span.end))) return [];
  const comments: Comment[] = [];
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false);
  const scanGap = (from: number, to: number): void => {
    if (from >= to || to <= span.start || from >= span.end) return;
    scanner.setText(file.text, from, to - from);
    for (let kind = scanner.scan(); kind !== ts.SyntaxKind.EndOfFileToken; kind = scanner.scan()) {
      const isComment =
        kind === ts.SyntaxKind.SingleLineCommentTrivia || kind === ts.SyntaxKind.MultiLineCommentTrivia;
      const [start, end] = [scanner.getTokenStart(), scanner.getTokenEnd()];
      if (isComment && start >= span.start && end <= span.end)
        comments.push({ start, end, text: scanner.getTokenText() });
    }
  };
  const visit = (node: ts.Node): void => {
    if (node.end <= span.start || node.pos >= span.end || ts.isJsxText(node)) return;
    if (node.kind <= ts.SyntaxKind.LastToken) return scanGap(node.pos, node.getStart(file));
    let position = node.pos;
    ts.forEachChild(node, (child) => {
      scanGap(position, child.pos);
      visit(child);
      position = child.end;
    });
    scanGap(position, node.end);
  };
  visit(scope);
  return comments;
}

/** A comment that silences the compiler for the next line, and so must stay above exactly that code. */
export function isCompilerDirective(comment: string): boolean {
  return /@ts-(ignore|expect-error)\b/.test(comment);
}

const withDocs = memoize((file: ts.SourceFile) =>
  isJavaScript(file) ? file : ts.createSourceFile(file.fileName, file.text, file.languageVersion, true),
);

/** A node's JSDoc blocks. A TypeScript file is parsed without them, so they come from a second parse. */
export function docCommentsOf(node: ts.Node): readonly ts.JSDoc[] {
  const file = node.getSourceFile();
  if (!file.text.slice(node.pos, node.getStart()).includes("/**")) return [];
  const twin = within(nodesOfKind(withDocs(file), node.kind), node).find(({ end }) => end === node.end);
  return (twin as { jsDoc?: readonly ts.JSDoc[] } | undefined)?.jsDoc ?? [];
}
