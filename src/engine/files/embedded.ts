import type { ts } from "ts-morph";
import { type Framework, setComponent } from "../../analysis/hosts/component";
import type { Language } from "../../data/engine-api";
import type { Span } from "../../data/finding";
import { liftTypeParameters, storesCode, typeParametersCode } from "./components/implied";
import { readMarkup, type ScriptElement } from "./components/markup";

export type ScriptLanguage = Exclude<Language, Framework>;

/** What the compiler reads of a file. Offsets and lines are those of the file. */
export interface Script {
  /** A component's may run on past the end of the file. */
  readonly code: string;
  readonly language: ScriptLanguage;
  /** For a component: where its scripts are. */
  readonly blocks?: readonly Span[];
  /** For a component: completes a tree that has just been parsed from `code`. */
  readonly finish?: (file: ts.SourceFile) => void;
}

export function scriptOf(text: string, language: Language): Script {
  return language === "vue" || language === "svelte"
    ? componentScript(text, language)
    : { code: text, language };
}

function componentScript(text: string, framework: Framework): Script {
  const markup = readMarkup(text, framework);
  const elements = markup.scripts.filter((script) => LANGUAGES.test(langOf(script)));
  const scripts = elements.map(({ start, end, attributes }) => ({
    start,
    end,
    isInstance:
      framework === "vue"
        ? attributes.has("setup")
        : !attributes.has("module") && attributes.get("context") !== "module",
  }));
  const isTypeScript = elements.some((script) => langOf(script).startsWith("t"));
  const hasJsx = elements.some((script) => langOf(script).endsWith("x"));
  const written = blankAround(text, scripts);
  const stores = framework === "svelte" ? storesCode(written, isTypeScript) : "";
  const generics = elements.map(({ attributes }) => attributes.get("generic") ?? attributes.get("generics"));
  const parameters = isTypeScript && generics.find(Boolean);
  const component = { framework, scripts, markupCode: markup.code };
  return {
    code: written + stores + (parameters ? typeParametersCode(parameters) : ""),
    language: `${isTypeScript ? "ts" : "js"}${hasJsx ? "x" : ""}`,
    blocks: scripts,
    finish(file) {
      // A component's names are its own, whether or not it imports anything.
      Object.assign(file, { externalModuleIndicator: true });
      liftTypeParameters(file);
      setComponent(file, component);
    },
  };
}

const LANGUAGES = /^([jt]sx?|javascript|typescript|module)$/;

function langOf({ attributes }: ScriptElement): string {
  return attributes.get("lang") ?? attributes.get("type")?.replace(/^(text|application)\//, "") ?? "js";
}

function blankAround(text: string, blocks: readonly Span[]): string {
  const blank = (start: number, end?: number): string => text.slice(start, end).replace(/[^\r\n]/g, " ");
  const parts = blocks.map((block, index) => {
    const gap = blank(blocks[index - 1]?.end ?? 0, block.start);
    // A semicolon keeps the last statement of one block apart from the first of the next.
    return (index === 0 ? gap : `;${gap.slice(1)}`) + text.slice(block.start, block.end);
  });
  return parts.join("") + blank(blocks.at(-1)?.end ?? 0);
}
