import { ts } from "ts-morph";
import { type FileContext, memoizeInContext } from "../context";
import { projectFiles } from "../project/files";
import { enclosingFunction, hasModifier, isAccess, isCalled, outermost, within } from "../syntax";
import { isAssignment } from "../syntax/expressions";
import { isAny, isJavaScript, membersOf, typeOf } from "../types";
import { type Kinship, kinshipOf, mayReach, ownerMayEscape } from "./members";
import { isCommonJsExport, isMember, isPrivate, originsOf, overloadsOf, type Routine } from "./routines";
import { wholeImportsIn, wordsNamed } from "./words";

/** Where a function is mentioned, in the whole program. */
export interface References {
  readonly calls: ts.CallExpression[];
  /** Mentions that hand the function on or replace it. */
  readonly values: ts.Node[];
  /** Calls that may or may not reach it: through an interface, a union or an untyped receiver. */
  readonly doubtful: ts.Node[];
  /** Members of the same name that stand in for it. */
  readonly rivals: { readonly node: ts.Node; readonly kinship: Kinship }[];
  /** Its name is too common in other files for each mention to be resolved. */
  isCrowded: boolean;
  /** Code outside the program may call it. */
  isOpen: boolean;
}

const DEFAULT = "default";

/** Each `x.name` in another file needs the type of `x`, and the editor asks again after every edit. */
export const MAX_ACCESSES = 300;

function isGlobal({ holder }: Routine): boolean {
  const file = holder.parent;
  return ts.isSourceFile(file) && !ts.isExternalModule(file) && !/\b(require\(|exports\b)/.test(file.text);
}

export const referencesOf = memoizeInContext((context, routine: Routine): References => {
  return new Search(context, routine).found;
});

/** Follows a function's spellings through imports and exports, and asks the checker only about those. */
class Search {
  readonly found: References = {
    calls: [],
    values: [],
    doubtful: [],
    rivals: [],
    isCrowded: false,
    isOpen: false,
  };
  private readonly seen = new Set<ts.Node>();
  private readonly own: readonly ts.Node[];

  constructor(
    private readonly context: FileContext,
    private readonly routine: Routine,
  ) {
    const { fn, name, holder, form } = routine;
    const { file } = context;
    this.own = [fn, ...overloadsOf(routine)];
    for (const node of [name, ...this.own.flatMap((own) => (own as ts.NamedDeclaration).name ?? [])])
      this.seen.add(node);
    const spelling = name.getText();
    if (form === "export") this.export(file, spelling);
    else if (isMember(routine) && !isPrivate(routine)) this.everywhere(spelling);
    else if (hasModifier(holder, ts.SyntaxKind.DefaultKeyword)) this.export(file, DEFAULT);
    else if (hasModifier(holder, ts.SyntaxKind.ExportKeyword)) this.export(file, spelling);
    else if (isGlobal(routine)) this.everywhere(spelling);
    const scope = isMember(routine) ? file : enclosingFunction(holder);
    if (form !== "export")
      this.read(wordsNamed(file, spelling).filter((word) => within([word], scope).length > 0));
    if (ts.isFunctionExpression(fn) && fn.name) this.read(wordsNamed(file, fn.name.text));
    const isShared = isMember(routine)
      ? ownerMayEscape(context, routine)
      : holder.parent === file && (context.embedded || (isJavaScript(file) && isGlobal(routine)));
    this.found.isOpen ||= isShared;
  }

  private everywhere(spelling: string): void {
    const { context } = this;
    const { file } = context;
    const words = projectFiles(context).flatMap((other) => wordsNamed(other, spelling));
    const isCostly = (word: ts.Node): boolean => word.getSourceFile() !== file && isAccess(word.parent);
    const isCrowded = words.filter(isCostly).length > MAX_ACCESSES;
    this.found.isCrowded ||= isCrowded;
    this.read(isCrowded ? words.filter((word) => !isCostly(word)) : words);
  }

  private export(from: ts.SourceFile, spelling: string): void {
    this.found.isOpen = true;
    const isWhole = spelling === DEFAULT || spelling === "exports";
    this.everywhere(isWhole ? DEFAULT : spelling);
    if (isWhole) this.read(wholeImportsIn(this.context).get(from) ?? []);
    if (isWhole) this.read(wordsNamed(from, "exports").filter((word) => isCalled(word.parent)));
  }

  private read(words: readonly ts.Node[]): void {
    for (const word of words) {
      if (this.seen.has(word)) continue;
      this.seen.add(word);
      this.readWord(word);
    }
  }

  private readWord(word: ts.Node): void {
    const { context, routine, found } = this;
    const { parent } = word;
    const isKey = isAccess(parent) && parent.expression !== word;
    const node = isKey ? parent : word;
    if (ts.isStringLiteral(word) && !isKey) {
      // As in `spyOn(shelf, "each")` and `Shelf["each"]`.
      const owner = ts.isCallExpression(parent)
        ? parent.arguments[0]
        : (parent.parent as ts.IndexedAccessTypeNode).objectType;
      if (owner && isMember(routine) && mayReach(context, routine, typeOf(context, owner)))
        found.values.push(word);
      return;
    }
    const declares =
      (parent as ts.NamedDeclaration).name === word &&
      (ts.isClassElement(parent) || ts.isObjectLiteralElement(parent));
    const kinship = declares && isMember(routine) && kinshipOf(context, routine, parent);
    if (kinship) return void found.rivals.push({ node: word, kinship });
    if (declares && !ts.isShorthandPropertyAssignment(parent)) return;
    const isPicked = ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === word;
    if (isMember(routine) && routine.form !== "property" && !isKey && !isPicked) return;
    const origins = originsOf(context, isPicked ? parent.name : node);
    if (origins.some((origin) => this.own.includes(origin))) {
      return origins.every((origin) => this.own.includes(origin))
        ? this.readMention(node)
        : void found.doubtful.push(node);
    }
    const receiver = isKey ? parent.expression : isPicked ? parent.parent : undefined;
    if (!receiver) return;
    const type = typeOf(context, receiver);
    // A type that lacks the member says nothing of it: a mixin may have brought it.
    const isUntold =
      isAny(type) ||
      !membersOf(context, type).some(
        (each) =>
          context.checker.getApparentType(each).getProperty(routine.name.getText()) ??
          each.getStringIndexType(),
      );
    const mayBeOurs = isMember(routine)
      ? isUntold || mayReach(context, routine, type)
      : found.isOpen && isAny(type) && (isPicked || isCalled(node));
    if (mayBeOurs) found.doubtful.push(node);
  }

  private readMention(mention: ts.Node): void {
    const node = outermost(mention);
    const { parent } = node;
    const file = node.getSourceFile();
    if (isCalled(node)) return void this.found.calls.push(parent as ts.CallExpression);
    if (ts.isExportSpecifier(parent)) return this.export(file, parent.name.text);
    if (ts.isExportAssignment(parent)) return this.export(file, DEFAULT);
    const alias = importedNameOf(node);
    if (alias) {
      this.seen.add(alias);
      return this.read(wordsNamed(file, alias.getText()));
    }
    const exported = commonJsNameOf(node);
    if (exported) this.export(file, exported);
    else this.found.values.push(node);
  }
}

function isRequired(node: ts.Node | undefined): boolean {
  if (node && ts.isPropertyAccessExpression(node)) return isRequired(node.expression);
  return !!node && ts.isCallExpression(node) && node.expression.getText() === "require";
}

/** The local name that an `import` or a `require` gives. */
function importedNameOf(node: ts.Node): ts.Node | undefined {
  const { parent } = node;
  if (ts.isImportSpecifier(parent) || ts.isImportClause(parent) || ts.isImportEqualsDeclaration(parent))
    return parent.name;
  if (!ts.isVariableDeclaration(parent) && !ts.isBindingElement(parent)) return undefined;
  const declaration = ts.isBindingElement(parent) ? parent.parent.parent : parent;
  return ts.isIdentifier(parent.name) && isRequired(declaration.initializer) ? parent.name : undefined;
}

/** The name under which a mention is put on `module.exports`. */
function commonJsNameOf(node: ts.Node): string | undefined {
  const { parent } = node;
  const isProperty = ts.isShorthandPropertyAssignment(parent) || ts.isPropertyAssignment(parent);
  const assignment = isProperty ? parent.parent.parent : parent;
  if (!isAssignment(assignment) || !ts.isPropertyAccessExpression(assignment.left)) return undefined;
  if (!isCommonJsExport(assignment.left) || !ts.isExpressionStatement(assignment.parent)) return undefined;
  if (!isProperty) return assignment.left.name.text;
  return assignment.left.name.text === "exports" && ts.isIdentifier(parent.name)
    ? parent.name.text
    : undefined;
}
