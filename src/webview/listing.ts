import type { Emitter } from "highlight.js";
import hljs from "highlight.js/lib/core";
import typescript from "highlight.js/lib/languages/typescript";
import xml from "highlight.js/lib/languages/xml";
import { html } from "./dom";

interface Token {
  readonly text: string;
  readonly scope: string | undefined;
}

/** Takes the place of highlight.js's HTML writer, and keeps the tokens instead. */
class TokenEmitter implements Emitter {
  tokens: Token[] = [];
  private readonly scopes: string[] = [];

  addText(text: string): void {
    this.tokens.push({ text, scope: this.scopes.at(-1) });
  }
  startScope(scope: string): void {
    this.scopes.push(scope);
  }
  endScope(): void {
    this.scopes.pop();
  }
  openNode(scope: string): void {
    this.startScope(scope);
  }
  closeNode(): void {
    this.endScope();
  }
  __addSublanguage(inner: TokenEmitter): void {
    this.tokens = this.tokens.concat(inner.tokens);
  }
  finalize(): void {}
  toHTML(): string {
    return "";
  }
}

hljs.configure({ __emitter: TokenEmitter });
hljs.registerLanguage("typescript", typescript);
hljs.registerLanguage("xml", xml);

const TAB_SIZE = 2;
const HIGHLIGHT_LIMIT = 20_000;

function tokensOf(source: string): Token[] {
  const unstyled = [{ text: source, scope: undefined }];
  if (source.length > HIGHLIGHT_LIMIT) return unstyled;
  const { tokens } = hljs.highlight(source, { language: "typescript" })._emitter as TokenEmitter;
  // The highlighter gives up part way on some input; the code matters more than its colours.
  return tokens.map((token) => token.text).join("") === source ? tokens : unstyled;
}

function linesOf(tokens: readonly Token[]): Token[][] {
  const lines: Token[][] = [[]];
  for (const { text, scope } of tokens) {
    const [first = "", ...rest] = text.split("\n");
    lines.at(-1)?.push({ text: first, scope });
    lines.push(...rest.map((piece) => [{ text: piece, scope }]));
  }
  return lines;
}

/** A line that is too long wraps beneath its own indentation, as in the editor. */
function lineElement(tokens: readonly Token[]): HTMLElement {
  const spans = tokens.map(({ text, scope }) => (scope ? html("span", { "data-scope": scope }, text) : text));
  const line = html("span", { class: "line" }, ...spans, "\n");
  const indent = line.textContent.replaceAll("\t", " ".repeat(TAB_SIZE)).search(/[^ ]/);
  line.style.setProperty("--indent", `${indent + 2}ch`);
  return line;
}

/** Highlighted code, with a gap between places that lie apart in the file. */
export function listing(excerpts: readonly string[], label: string): HTMLElement {
  const blocks = excerpts.map((excerpt) => html("code", {}, ...linesOf(tokensOf(excerpt)).map(lineElement)));
  return html("pre", { class: "listing", role: "group", "aria-label": label }, ...blocks);
}
