import type { Framework } from "../../../analysis/hosts/component";
import type { Span } from "../../../data/finding";
import { expressionEnd } from "./expressions";

export interface ScriptElement extends Span {
  readonly attributes: ReadonlyMap<string, string>;
}

export interface Markup {
  /** The component's own. A script inside an element or a block belongs to the page. */
  readonly scripts: readonly ScriptElement[];
  /** The parts that may name a script's variables. */
  readonly code: readonly string[];
}

/** Neither framework's markup is HTML: `<` and `>` mean other things in their expressions. */
export function readMarkup(text: string, framework: Framework): Markup {
  return new Reader(text, framework).read();
}

const STARTS: Record<Framework, RegExp> = {
  vue: /<!--|<\/?[a-z][^\s/>]*|\{\{/gi,
  svelte: /<!--|<\/?[a-z][^\s/>]*|\{\s*[#/][a-z]+|\{/gi,
};
const RAW_TEXT = new Set(["script", "style"]);

interface Open {
  readonly name: string;
  readonly start: number;
  /** Under `v-pre`, braces are text. */
  readonly isVerbatim?: boolean;
}

class Reader {
  private readonly scripts: ScriptElement[] = [];
  private readonly code: string[] = [];
  private readonly open: Open[] = [];
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly framework: Framework,
  ) {}

  read(): Markup {
    for (let found; (found = this.take(STARTS[this.framework]));) {
      const [token] = found;
      if (token === "<!--") this.until(/-->/g);
      else if (token.startsWith("</")) this.close(token.slice(2));
      else if (token.startsWith("<")) this.element(token.slice(1), found.index);
      else if (this.framework === "svelte") this.svelteTag(token, found.index);
      else if (this.open.at(-1) && !this.open.at(-1)?.isVerbatim) this.code.push(this.until(/\}\}/g) ?? "");
    }
    return { scripts: this.scripts, code: this.code };
  }

  private take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text) ?? undefined;
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  /** The text before the next match. Without one, the rest of the file is given up. */
  private until(pattern: RegExp): string | undefined {
    const start = this.at;
    const found = this.take(pattern);
    if (!found) this.at = this.text.length;
    return found && this.text.slice(start, found.index);
  }

  /** End tags may be left out, so only one that comes shows that a script stood inside its element. */
  private close(name: string): void {
    const index = this.open.findLastIndex((open) => open.name === name);
    const [closed] = index < 0 ? [] : this.open.splice(index);
    while (closed && (this.scripts.at(-1)?.start ?? -1) > closed.start) this.scripts.pop();
  }

  private svelteTag(token: string, start: number): void {
    const [, sign, name = ""] = /([#/])(\w+)/.exec(token) ?? [];
    if (sign === "/") return this.close(`#${name}`);
    if (sign) this.open.push({ name: `#${name}`, start });
    this.code.push(this.expression(start));
  }

  private expression(start: number): string {
    this.at = expressionEnd(this.text, start);
    return this.text.slice(start, this.at);
  }

  private element(name: string, start: number): void {
    const isVue = this.framework === "vue";
    const parent = this.open.at(-1);
    const attributes = this.attributes(!isVue && !RAW_TEXT.has(name));
    if (this.take(/\s*\/?>|/y)?.[0].includes("/")) return void this.code.push(name);
    const isHtml = name === "template" && (attributes.get("lang") || "html") === "html";
    const isRaw = RAW_TEXT.has(name) || (isVue && (parent ? name === "textarea" : !isHtml));
    if (!isRaw) {
      this.code.push(name);
      this.open.push({ name, start, isVerbatim: parent?.isVerbatim || attributes.has("v-pre") });
      return;
    }
    const from = this.at;
    const content = this.until(new RegExp(`</${name.replace(/\W/g, "\\$&")}\\s*>`, "gi"));
    if (content === undefined) return;
    if (name === "script") this.scripts.push({ start: from, end: from + content.length, attributes });
    // There is no telling code from text in a language such as Pug.
    else if (name === "template" || name === "textarea") this.code.push(content);
    else this.code.push(...(content.match(/v-bind\(.*/g) ?? []));
  }

  private attributes(hasExpressions: boolean): Map<string, string> {
    const attributes = new Map<string, string>();
    for (let found; (found = this.take(/\s*(?:\{|((?:[^\s=>/{]|\/(?!>))+)(\s*=\s*)?)/y));) {
      const [, name, equals] = found;
      if (name === undefined) {
        this.code.push(this.expression(this.at - 1));
        continue;
      }
      const value = equals ? this.value(hasExpressions) : "";
      attributes.set(name, value);
      const isCode = /^(v-|[@#.]|ref$)|:/.test(name);
      if (isCode) this.code.push(`${name} ${value}`);
    }
    return attributes;
  }

  private value(hasExpressions: boolean): string {
    const quote = this.take(/["']/y)?.[0];
    const start = this.at;
    const stop = new RegExp(`${quote ?? "(?=[\\s>]|/>)"}|$${hasExpressions ? "|\\{" : ""}`, "g");
    let found = this.take(stop);
    for (; found?.[0] === "{"; found = this.take(stop)) this.code.push(this.expression(found.index));
    return this.text.slice(start, found?.index);
  }
}
