import path from "node:path";
import { ts } from "ts-morph";
import { hasModifier } from "../../analysis/syntax";
import { indentAt, lineEndAt } from "../../refactors/print/style";
import type { Fields } from "../projects/manifest";
import { libraries } from "./libraries";
import type { Region } from "./regions";

/** The options that shape a script. Plugins, parsers and ranges are not the config's to choose. */
const OPTIONS =
  /^(printWidth|tabWidth|useTabs|semi|(jsxS|s)ingleQuote|quoteProps|trailingComma|bracketSpacing|(jsxB|b)racketSameLine|arrowParens|objectWrap|singleAttributePerLine|experimental(Ternaries|OperatorPosition))$/;

/**
 * A region as Prettier would print it in its file. It is formatted alone, inside as many empty blocks as give it
 * its indentation, so the cost does not grow with the file and nothing around it can change.
 */
export function formatRegion(text: string, region: Region, options: Fields): string | undefined {
  const code = text.slice(region.start, region.end).replaceAll("\r\n", "\n");
  const {
    tabWidth = 2,
    printWidth = 80,
    useTabs,
  } = options as { tabWidth?: number; printWidth?: number; useTabs?: boolean };
  const indent = indentAt(text, region.start);
  const unit = useTabs ? "\t" : " ".repeat(tabWidth);
  const depth = unit === "" ? 0 : indent.split(unit).length - 1;
  // A branch of a conditional is set off by two spaces, whatever the unit.
  const extra = indent.slice(depth * unit.length);
  const openers = openersFor(region.holder, code, depth);
  if (!openers || !/^ *$/.test(extra) || (extra !== "" && /`[^`]*\n|\\\n/.test(code))) return undefined;

  const file = region.holder.getSourceFile();
  const narrowed = { ...options, printWidth: printWidth - extra.length };
  const formatted = formatScript(file, [...openers, code, "}".repeat(openers.length)].join("\n"), narrowed);
  const lines = formatted?.split("\n");
  return lines
    ?.slice(openers.length, lines.length - openers.length - 1)
    .map((line) => line && extra + line)
    .join(lineEndAt(text, region.start));
}

/** Formats text in the language of a file, until Prettier leaves it as it is. */
export function formatScript(file: ts.SourceFile, text: string, options: Fields): string | undefined {
  const isTyped = !(file.flags & ts.NodeFlags.JavaScriptFile);
  const hasJsx = file.languageVariant === ts.LanguageVariant.JSX;
  const ownExtension = path.extname(file.fileName);
  const extension = /[jt]sx?$/.test(ownExtension)
    ? ownExtension
    : `.${isTyped ? "t" : "j"}s${hasJsx ? "x" : ""}`;
  const all = {
    ...Object.fromEntries(Object.entries(options).filter(([name]) => OPTIONS.test(name))),
    filepath: `excerpt${extension}`,
    // Laying out the CSS or HTML in a template would change the string that the program sees.
    embeddedLanguageFormatting: "off",
  };
  const format = (code: string): string | undefined =>
    libraries().format(code, isTyped ? "typescript" : "babel", all);
  const once = format(text);
  return once === undefined || once === text ? once : format(once);
}

/** Lines that open `depth` blocks, in the innermost of which the code's `await`, `break` or members are legal. */
function openersFor(holder: ts.Node, code: string, depth: number): string[] | undefined {
  const isTyped = !(holder.flags & ts.NodeFlags.JavaScriptFile);
  const needed = ts.isClassLike(holder)
    ? [`${isTyped ? "abstract " : ""}class _ extends _ {`]
    : [...functionAround(holder, code), ...loopAround(holder)];
  const padding = isTyped ? "namespace _ {" : "{";
  return needed.length > depth
    ? undefined
    : [...Array<string>(depth - needed.length).fill(padding), ...needed];
}

function functionAround(holder: ts.Node, code: string): string[] {
  const fn = ts.findAncestor(holder, ts.isFunctionLike) as ts.FunctionLikeDeclaration | undefined;
  if (!fn) return [];
  const [async, star] = [
    hasModifier(fn, ts.SyntaxKind.AsyncKeyword) ? "async " : "",
    fn.asteriskToken ? "*" : "",
  ];
  if (!/\bsuper[.([]/.test(code) || !ts.findAncestor(fn, ts.isClassLike))
    return [`${async}function${star} _() {`];
  return [
    "class _ extends _ {",
    ts.isConstructorDeclaration(fn) ? "constructor() {" : `${async}${star}_() {`,
  ];
}

function loopAround(holder: ts.Node): string[] {
  const around: ts.Node[] = [];
  for (let node = holder; node.parent && !ts.isFunctionLike(node); node = node.parent) around.push(node);
  const labels = around.filter(ts.isLabeledStatement).map(({ label }) => `${label.text}: `);
  const canJump = around.some((node) => ts.isIterationStatement(node, false) || ts.isCaseBlock(node));
  return canJump || labels.length > 0 ? [`${labels.join("")}for (;;) {`] : [];
}
