import { ts } from "ts-morph";
import { commentsIn } from "../../analysis/syntax/comments";
import type { FileContext } from "../../analysis/context";
import { type Capture, isValue } from "../../analysis/extraction/captures";
import { isVisibleBeside } from "../../analysis/extraction/top-level";
import { declarationOf } from "../../analysis/names/scope";
import { spelledForCompiler } from "../../analysis/platform";
import { contains, findAll, quoted, spanOf } from "../../analysis/syntax";
import { isAny, isJavaScript, isTypeChecked } from "../../analysis/types";
import { code } from "../../data/prose";
import { typeLabel, typeText } from "../print/type-text";
import { importingTypeText } from "./type-imports";

/** How a file states its types. */
export type Notation = "annotations" | "jsdoc" | "none";

export function notationOf(context: FileContext): Notation {
  if (!isJavaScript(context.file)) return "annotations";
  return isTypeChecked(context) ? "jsdoc" : "none";
}

/** A type that cannot be written where the new code will stand. */
export interface TypeGap {
  readonly reason: string;
  readonly node?: ts.Node;
}

/** Past this, a type is an unnamed structure that nobody would write out. */
const LONGEST_TYPE = 300;
const STRINGS = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g;
const COMPUTED_KEYS = /\[([\w$]+)\](?=\??:)/g;
/** A name in a type, unless it is a member, a key or a parameter. */
const NAMES =
  /(?<![\p{ID_Continue}$]|[^.]\.)(typeof )?([\p{ID_Start}$_][\p{ID_Continue}$]*)(?![\p{ID_Continue}$]|\??:)/gu;

/** Writes the types seen at `site` for code that will stand next to `host`, and notes what that takes. */
export class TypeWriter {
  readonly notation: Notation;
  readonly gaps: TypeGap[] = [];
  private readonly needed = new Set<ts.TypeParameterDeclaration>();

  constructor(
    private readonly context: FileContext,
    private readonly site: ts.Node,
    private readonly host: ts.Node,
  ) {
    this.notation = notationOf(context);
  }

  /** The type parameters of the code around `site` that the written types name, outermost first. */
  get typeParameters(): ts.TypeParameterDeclaration[] {
    return [...this.needed].toSorted((a, b) => a.pos - b.pos);
  }

  /** The text that `tryWrite` would give, without taking on its type parameters. */
  peek(type: ts.Type): string | undefined {
    const { context, site } = this;
    if (this.notation === "none") return undefined;
    if (isAny(type)) return "any";
    const text = typeText(context, type, site) ?? importingTypeText(context, type, site);
    return text !== undefined &&
      text.length <= LONGEST_TYPE &&
      this.adopt(text, new Set(), false) === undefined
      ? spelledForCompiler(context, text)
      : undefined;
  }

  /** Every name in the text can be written next to the host. */
  admits(text: string): boolean {
    return this.adopt(text) === undefined;
  }

  /** The variable can be named next to the host. */
  sees(name: ts.Identifier): boolean {
    const declaration = declarationOf(this.context, name);
    return !!declaration && isVisibleBeside(declaration, this.host);
  }

  /** Nothing where the file has no types, or where this one has no name next to the host. */
  tryWrite(type: ts.Type): string | undefined {
    const text = this.peek(type);
    return text !== undefined && this.admits(text) ? text : undefined;
  }

  write(type: ts.Type, subject: ts.Node): string | undefined {
    const text = this.tryWrite(type);
    if (text === undefined && this.notation !== "none") {
      const label = code(typeLabel(this.context, type), 40);
      this.gaps.push({
        reason: `${quoted(subject)} has the type ${label}, which has no name there`,
        node: subject,
      });
    }
    return text;
  }

  /** Takes on the types that moved code names itself. */
  carry(roots: readonly ts.Node[], captures: readonly Capture[]): void {
    if (this.notation === "none") return;
    const inTypes = captures.filter(
      (capture) =>
        !isValue(capture) || ts.isClassLike(capture.declaration) || ts.isEnumDeclaration(capture.declaration),
    );
    const thisTypes = roots.flatMap((root) => findAll(root, ts.isThisTypeNode));
    const texts = [...inTypes.map(({ name }) => name.text), ...thisTypes.map(() => "this")];
    for (const text of [...texts, ...roots.flatMap((root) => this.jsDocTypesIn(root))]) {
      const local = this.adopt(text);
      if (local) this.gaps.push({ reason: `it names the local type ${code(local)}`, node: roots[0] });
    }
  }

  private jsDocTypesIn(root: ts.Node): string[] {
    if (this.notation !== "jsdoc") return [];
    return commentsIn(this.context.file, spanOf(root), root).flatMap(
      ({ text }) => text.match(/\{[^]*\}/) ?? [],
    );
  }

  /** Notes the type parameters in a type's text; gives the first name in it that cannot come along. */
  private adopt(
    text: string,
    seen = new Set<ts.TypeParameterDeclaration>(),
    notes = true,
  ): string | undefined {
    for (const [, query, name = ""] of text
      .replace(STRINGS, '""')
      .replace(COMPUTED_KEYS, "typeof $1 ")
      .matchAll(NAMES)) {
      if (name === "unique" || (name === "this" && !ts.findAncestor(this.host, ts.isClassElement)))
        return name;
      const meaning = query ? ts.SymbolFlags.Value : ts.SymbolFlags.Type | ts.SymbolFlags.Namespace;
      const declaration = this.context.checker.resolveName(name, this.site, meaning, false)
        ?.declarations?.[0];
      if (!declaration || isVisibleBeside(declaration, this.host) || this.isOwn(declaration)) continue;
      if (!ts.isTypeParameterDeclaration(declaration)) return name;
      if (seen.has(declaration)) continue;
      const constraint = ts.getEffectiveConstraintOfTypeParameter(declaration)?.getText() ?? "";
      const local = this.adopt(constraint, seen.add(declaration), false);
      if (local) return local;
    }
    if (notes) for (const parameter of seen) this.needed.add(parameter);
    return undefined;
  }

  /** A typedef in the comment above the host belongs to the file, and a lambda's type parameters move with it. */
  private isOwn(declaration: ts.Node): boolean {
    if (!ts.isTypeParameterDeclaration(declaration) && declaration.end <= this.host.getStart()) return true;
    return ts.isFunctionLike(this.site) && contains(this.site, declaration);
  }
}
