import type { Emitter } from "highlight.js";
import hljs from "highlight.js/lib/core";
import typescript from "highlight.js/lib/languages/typescript";
import xml from "highlight.js/lib/languages/xml";
import { html, type Child } from "./dom";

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

/** Starts a new group wherever `cut` divides a token. */
function splitAt(tokens: readonly Token[], cut: (token: Token) => string[]): Token[][] {
  const groups: Token[][] = [[]];
  for (const token of tokens) {
    const [first = "", ...rest] = cut(token);
    groups.at(-1)?.push({ ...token, text: first });
    groups.push(...rest.map((text) => [{ ...token, text }]));
  }
  return groups;
}

function linesOf(tokens: readonly Token[]): Token[][] {
  return splitAt(tokens, ({ text }) => text.split("\n"));
}

const tokenNode = ({ text, scope }: Token): Child =>
  scope ? html("span", { "data-scope": scope }, text) : text;

/** Cuts a line before each call that is chained onto another, outside all brackets. */
function linksOf(tokens: readonly Token[]): Token[][] {
  let depth = 0;
  return splitAt(tokens, ({ text, scope }) => {
    if (scope) return [text];
    depth = Math.max(depth + text.replace(/[^([{]/g, "").length - text.replace(/[^)\]}]/g, "").length, 0);
    return depth === 0 ? text.split(/(?<=\))(?=\??\.$)/) : [text];
  });
}

/** A line that is too long wraps between the links of a chain, beneath its own indentation, and nowhere else. */
function lineElement(tokens: readonly Token[]): HTMLElement {
  const links = linksOf(tokens).map((link) => html("span", { class: "unbroken" }, ...link.map(tokenNode)));
  const line = html("span", { class: "line" }, ...links, "\n");
  const indent = line.textContent.replaceAll("\t", " ".repeat(TAB_SIZE)).search(/[^ ]/);
  line.style.setProperty("--indent", `${indent + 2}ch`);
  return line;
}

/** The characters in the longest piece that cannot be wrapped. */
export function longestPiece(excerpts: readonly string[]): number {
  return excerpts
    .flatMap((excerpt) => linesOf(tokensOf(excerpt.replaceAll("\t", " ".repeat(TAB_SIZE)))).flatMap(linksOf))
    .reduce((longest, link) => Math.max(longest, link.map(({ text }) => text).join("").length), 0);
}

/** Highlighted code, with a gap between places that lie apart in the file. */
export function listing(excerpts: readonly string[], label: string): HTMLElement {
  const blocks = excerpts.map((excerpt) => html("code", {}, ...linesOf(tokensOf(excerpt)).map(lineElement)));
  return html("pre", { class: "listing", role: "group", "aria-label": label }, ...blocks);
}
