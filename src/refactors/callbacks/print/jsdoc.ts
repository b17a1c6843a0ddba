import { ts } from "ts-morph";
import type { Routine } from "../../../analysis/callbacks/routines";
import { docCommentsOf } from "../../../analysis/syntax/comments";
import { isJavaScript } from "../../../analysis/types";
import { copySpan } from "../../print/code";
import { removeSpan } from "../../print/statements";
import type { Patch } from "./patch";

interface Tag {
  readonly node: ts.JSDocTag;
  /** At the left margin, without what separates it from the next tag. */
  readonly text: string;
}

const trimEnd = (text: string): string => text.replace(/(\s+\*?)+$/, "");

/** The block that documents the function; blocks before it, and those that declare types, stand alone. */
function docOf({ holder }: Routine): ts.JSDoc | undefined {
  const doc = docCommentsOf(holder).at(-1);
  return doc?.tags?.some((tag) => ts.isJSDocTypedefTag(tag) || ts.isJSDocCallbackTag(tag)) ? undefined : doc;
}

function tagsOf(doc: ts.JSDoc | undefined): Tag[] {
  const tags = doc?.tags ?? [];
  return tags.map((node, index) => {
    const span = { start: node.pos, end: tags[index + 1]?.pos ?? node.parent.end - 2 };
    return { node, text: trimEnd(copySpan(node, span)).replace(/\n\*/g, "\n *") };
  });
}

function documents({ node }: Tag, parameter: ts.ParameterDeclaration | undefined): boolean {
  return ts.isJSDocParameterTag(node) && node.name.getText() === parameter?.name.getText();
}

export function docBlock(lines: readonly string[]): string {
  const [only = "", second] = lines;
  if (!second && !only.includes("\n")) return `/** ${only} */`;
  return `/**\n${lines.map((line) => ` * ${line}`).join("\n")}\n */`;
}

/** The tags that give a JavaScript function's parameters their types, for a function that shares them. */
export function parameterTags(
  routine: Routine,
  dropped?: ts.ParameterDeclaration,
  unwanted: readonly ts.Node[] = [],
): string[] {
  const isTyping = ({ node }: Tag): boolean =>
    ts.isJSDocParameterTag(node) ||
    ts.isJSDocThisTag(node) ||
    (ts.isJSDocTemplateTag(node) && !node.typeParameters.every((parameter) => unwanted.includes(parameter)));
  const tags = tagsOf(docOf(routine)).filter((tag) => isTyping(tag) && !documents(tag, dropped));
  return tags.map(({ text }) => text);
}

/** Makes the documentation follow a signature that loses `dropped` and returns `result`. */
export function updateDoc(
  patch: Patch,
  routine: Routine,
  dropped: ts.ParameterDeclaration | undefined,
  result: string | undefined,
): void {
  const { holder } = routine;
  const { text } = holder.getSourceFile();
  const doc = docOf(routine);
  const added = result && isJavaScript(holder.getSourceFile()) ? [`@returns {${result}}`] : [];
  if (!doc)
    return added.length > 0 ? patch.insert(holder, holder.getStart(), `${docBlock(added)}\n`) : undefined;
  const tags = tagsOf(doc);
  const kept = tags.filter((tag) => !documents(tag, dropped) && !ts.isJSDocReturnTag(tag.node));
  if (kept.length === tags.length && added.length === 0) return;
  const opening = copySpan(doc, { start: doc.pos, end: tags[0]?.node.pos ?? doc.end - 2 });
  const summary = trimEnd(opening.slice(3)).replace(/^(\s+\*?)+/, "");
  const gap = /\n\s*\*\s*\n[\s*]*$/.test(opening) && kept.length + added.length > 0 ? "\n *" : "";
  const lines = [...(summary ? [summary + gap] : []), ...kept.map((tag) => tag.text), ...added];
  if (lines.length === 0) patch.add(holder, removeSpan(text, { start: doc.pos, end: doc.end }));
  else patch.put(holder, { start: doc.pos, end: doc.end }, docBlock(lines));
}
