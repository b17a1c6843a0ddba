import { ts } from "ts-morph";
import { type FileContext, memoize } from "../context";
import { isDeclarationName, isModule, occurrencesOf, originOf } from "../names/scope";
import { enclosingFunction, findAll, hasModifier, isLambda, outermost } from "../syntax";
import { inferredTypeOf } from "../types/compiler";
import { subclassesOf } from "./classes";
import { addTo, contextFor, memoizeInProgram, oncePerProgram, projectFiles, wordsNamed } from "./files";
import { keyOf, writesOfMember } from "./members";

export type Call = ts.CallExpression | ts.NewExpression;

export interface Callers {
  readonly calls: readonly Call[];
  /** Mentions that do not call it on the spot, so that it may be called with anything. */
  readonly escapes: readonly ts.Node[];
  /** Nothing but `calls` can run it: it is neither exported, public nor handed on. */
  readonly isComplete: boolean;
}

/** Every call in the project that may run a function, a method or a constructor. */
export const callersOf = memoizeInProgram((context, fn: ts.SignatureDeclaration): Callers => {
  const { mentions, isOpen } = referencesTo(context, fn);
  const uses = mentions().map((mention) => ({ mention, call: callThrough(mention) }));
  const escapes = uses.flatMap(({ mention, call }) => (call ? [] : [mention]));
  return {
    calls: uses.flatMap(({ call }) => call ?? []),
    escapes,
    isComplete: !isOpen && escapes.length === 0,
  };
});

/** What the callers pass for a parameter, with its default; a caller that passes nothing adds nothing. */
export function argumentsFor(
  context: FileContext,
  parameter: ts.ParameterDeclaration,
): { values: ts.Expression[]; isComplete: boolean } {
  const { parent: fn, initializer, dotDotDotToken } = parameter;
  const { calls, isComplete } = callersOf(context, fn);
  const index = positionOf(parameter);
  const lists = calls.map((call): readonly ts.Expression[] => call.arguments ?? []);
  const isPlain = (list: readonly ts.Expression[]): boolean =>
    !list.slice(0, index + 1).some(ts.isSpreadElement) && (index < list.length || !!initializer);
  return {
    values: [
      ...(initializer ? [initializer] : []),
      ...lists.filter(isPlain).flatMap((list) => list[index] ?? []),
    ],
    isComplete: isComplete && !dotDotDotToken && calls.length > 0 && lists.every(isPlain),
  };
}

/** The same where nothing else can be passed. No caller is looked for if anyone may be one. */
export function allArgumentsFor(
  context: FileContext,
  parameter: ts.ParameterDeclaration,
): ts.Expression[] | undefined {
  if (isOpenToAll(context, parameter.parent)) return undefined;
  const { values, isComplete } = argumentsFor(context, parameter);
  return isComplete ? values : undefined;
}

const isOpenToAll = memoizeInProgram(
  (context, fn: ts.SignatureDeclaration) => referencesTo(context, fn).isOpen,
);

/** Which argument a parameter takes; one that declares the type of `this` takes none. */
export function positionOf(parameter: ts.ParameterDeclaration): number {
  return parameter.parent.parameters.filter((other) => keyOf(other) !== "this").indexOf(parameter);
}

/** Every mention of a variable, function or class in the project, under whatever name it is imported. */
export const mentionsInProject = memoizeInProgram(
  (context, name: ts.Identifier): readonly ts.Identifier[] => {
    const origin = originOf(context, name);
    if (!origin || !isExported(context, name)) return occurrencesOf(context, name);
    const names = new Set([name.text]);
    // Whatever is exported as a whole or by default can be taken under any name.
    const isNameless =
      ts.getCombinedModifierFlags(origin) & ts.ModifierFlags.Default ||
      /\bexport (default|=)|\bmodule\.exports\b/.test(origin.getSourceFile().text);
    if (isNameless) names.add("default");
    for (const known of names) {
      for (const alias of aliasesOf(context, known).get(origin) ?? []) names.add(alias.text);
    }
    return [...names].flatMap((text) => spellingsOf(context, text).get(origin) ?? []);
  },
);

// Many files may export one name, such as `handler`, so each word is resolved once for all of them.
const spellingsOf = memoizeInProgram((context, text: string) => byOrigin(context, wordsNamed(context, text)));
const aliasesOf = memoizeInProgram((context, text: string) =>
  byOrigin(context, renamings(context).get(text) ?? []),
);

function byOrigin(
  context: FileContext,
  words: readonly ts.Node[],
): Map<ts.Node | undefined, ts.Identifier[]> {
  const index = new Map<ts.Node | undefined, ts.Identifier[]>();
  for (const word of words) {
    if (ts.isIdentifier(word) && mayNameExport(context, word)) addTo(index, originOf(context, word), word);
  }
  return index;
}

/** Resolving the name in `value.name` would work out the value's type, so that is done only where it may be a module. */
function mayNameExport(context: FileContext, word: ts.Identifier): boolean {
  const { parent } = word;
  if (!ts.isPropertyAccessExpression(parent) || parent.name !== word) return true;
  return isModule(context, parent.expression) || holdsModuleAsValue(word.getSourceFile());
}

const holdsModuleAsValue = memoize((file: ts.SourceFile) =>
  /\b(import|require\w*|importActual)\s*[(<]|\b(exports|globalThis|window)\./.test(file.text),
);

/** The names under which files take or pass on something, by the name that it had. */
const renamings = oncePerProgram((context) => {
  const index = new Map<string, ts.Node[]>();
  for (const [from, to] of projectFiles(context).flatMap(renamingsIn)) addTo(index, from, to);
  return index;
});

const renamingsIn = memoize((file: ts.SourceFile) => {
  const renamed = ({
    propertyName,
    name,
  }: ts.ImportOrExportSpecifier | ts.BindingElement): [string, ts.Node][] =>
    propertyName ? [[propertyName.getText(), name]] : [];
  return file.statements.flatMap((statement): [string, ts.Node][] => {
    if (ts.isVariableStatement(statement)) {
      return statement.declarationList.declarations
        .filter(({ initializer }) => initializer?.getText().startsWith("require("))
        .flatMap(({ name }) =>
          ts.isObjectBindingPattern(name) ? name.elements.flatMap(renamed) : [["default", name]],
        );
    }
    if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return [];
    const whole = ts.isImportDeclaration(statement) ? statement.importClause?.name : undefined;
    const parts = findAll(statement, ts.isImportOrExportSpecifier).flatMap(renamed);
    return whole ? [["default", whole], ...parts] : parts;
  });
});

/** Another file, or a template, can name it. */
export function isExported(context: FileContext, name: ts.Identifier): boolean {
  const declaration = originOf(context, name);
  if (!declaration) return true;
  if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) return true;
  const file = declaration.getSourceFile();
  if (enclosingFunction(declaration) !== file) return false;
  const isScript = !ts.isExternalModule(file) && !/\b(require\(|exports\b)/.test(file.text);
  if (isScript || contextFor(context, file).embedded || file !== name.getSourceFile()) return true;
  const exports = (node: ts.Node): boolean | "quit" =>
    ts.isExportSpecifier(node) ||
    ts.isExportAssignment(node) ||
    (ts.isBinaryExpression(node) && /^(module\.)?exports\b/.test(node.left.getText())) ||
    (ts.isStatement(node) && "quit");
  return occurrencesOf(context, name).some((use) => ts.findAncestor(use, exports));
}

function referencesTo(
  context: FileContext,
  fn: ts.SignatureDeclaration,
): { mentions: () => ts.Node[]; isOpen: boolean } {
  const owner = ts.isConstructorDeclaration(fn) ? fn.parent : fn;
  const holder = isLambda(fn) || ts.isClassExpression(owner) ? outermost(owner).parent : owner;
  const { name } = holder as ts.NamedDeclaration;
  const isDecorated = ts.canHaveDecorators(holder) && !!ts.getDecorators(holder);
  if (name && (ts.isClassElement(holder) || ts.isObjectLiteralElement(holder))) {
    const isPrivate = ts.isPrivateIdentifier(name) || hasModifier(holder, ts.SyntaxKind.PrivateKeyword);
    return {
      mentions: () => accessesOf(context, holder),
      isOpen: !isPrivate || isDecorated || ts.isAccessor(holder),
    };
  }
  const isNamed =
    ts.isVariableDeclaration(holder) || ts.isFunctionDeclaration(holder) || ts.isClassDeclaration(holder);
  if (!isNamed || !name || !ts.isIdentifier(name)) return { mentions: () => [], isOpen: true };
  const isUse = (word: ts.Identifier): boolean =>
    (ts.isPropertyAccessExpression(word.parent) || !isDeclarationName(word)) &&
    !ts.isImportOrExportSpecifier(word.parent) &&
    !ts.isTypeReferenceNode(word.parent);
  const hasOtherWays = (): boolean =>
    ts.isClassLike(owner)
      ? subclassesOf(context, owner).length > 0 || /\bnew (this|\w+\.constructor)\b/.test(owner.getText())
      : ts.isFunctionExpression(fn) && !!fn.name;
  return {
    mentions: () =>
      mentionsInProject(context, name)
        .filter(isUse)
        .map((word) =>
          ts.isPropertyAccessExpression(word.parent) && word.parent.name === word ? word.parent : word,
        ),
    isOpen: isExported(context, name) || isDecorated || hasOtherWays(),
  };
}

/** The places that may take this member from an object. */
function accessesOf(context: FileContext, member: ts.Node): ts.Node[] {
  const name = keyOf(member) ?? "";
  const mayMean = ({ expression }: ts.PropertyAccessExpression): boolean =>
    writesOfMember(context, inferredTypeOf(context, expression), name, ({ node }) => node === member).length >
    0;
  return wordsNamed(context, name).flatMap((word): ts.Node[] => {
    const { parent } = word;
    if (ts.isBindingElement(parent)) return [parent];
    return ts.isPropertyAccessExpression(parent) && parent.name === word && mayMean(parent) ? [parent] : [];
  });
}

function callThrough(mention: ts.Node): Call | undefined {
  const { parent } = outermost(mention);
  return ts.isCallOrNewExpression(parent) && parent.expression === outermost(mention) ? parent : undefined;
}
