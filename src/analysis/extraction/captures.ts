import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { isReactive } from "../hosts/reactive";
import { declaredTypeOf, isNarrowed, isReference } from "../inference/narrowing";
import { declarationOf, isVar, isVariableName, writerOf, writesOf } from "../names/scope";
import { ancestorBelow, contains, enclosingFunction, findAll, hasModifier, isLoop } from "../syntax";
import { isTypeChecked, typeOf } from "../types";
import { isVisibleBeside, rootDeclarationOf } from "./top-level";
import { worksWithType } from "./widening";

/** A variable or a type that some code mentions and does not declare. */
export interface Capture {
  /** The first mention. */
  readonly name: ts.Identifier;
  readonly mentions: readonly ts.Identifier[];
  readonly declaration: ts.Declaration;
}

export function isVariable(declaration: ts.Node): boolean {
  return (
    ts.isVariableDeclaration(declaration) || ts.isParameter(declaration) || ts.isBindingElement(declaration)
  );
}

export function isValue({ declaration }: Capture): boolean {
  return (
    isVariable(declaration) ||
    ts.isFunctionDeclaration(declaration) ||
    ts.isFunctionExpression(declaration) ||
    ts.isClassLike(declaration) ||
    ts.isEnumDeclaration(declaration)
  );
}

/** What `roots` take from the rest of their file, in order of first mention. */
export function capturesOf(context: FileContext, roots: readonly ts.Node[]): Capture[] {
  const found = new Map<ts.Declaration, Capture & { mentions: ts.Identifier[] }>();
  for (const root of roots) {
    for (const name of findAll(root, isVariableName)) {
      const declaration = declarationOf(context, name);
      if (declaration?.getSourceFile() !== context.file || contains(root, declaration)) continue;
      const capture = found.get(declaration) ?? { name, declaration, mentions: [] };
      capture.mentions.push(name);
      found.set(declaration, capture);
    }
  }
  return [...found.values()].filter(({ declaration }) => !roots.some((root) => contains(root, declaration)));
}

/** The first read that sees the variable as the code around `site` does, and not from a nested function. */
function firstRead({ mentions }: Capture, site: ts.Node): ts.Identifier | undefined {
  const home = ts.isFunctionLike(site) ? site : enclosingFunction(site);
  const reads = mentions.filter((mention) => isReference(mention));
  return reads.find((mention) => enclosingFunction(mention) === home) ?? reads[0];
}

/** The compiler knows more of the variable where the code stands than its declaration says. */
export function arrivesNarrowed(context: FileContext, capture: Capture, site: ts.Node): boolean {
  const read = isTypeChecked(context) && isVariable(capture.declaration) && firstRead(capture, site);
  return !!read && isNarrowed(context, read);
}

/** The captures that code next to `host` must be handed: those out of sight there, and those that it would see wider. */
export function capturesToPass(
  context: FileContext,
  captures: readonly Capture[],
  site: ts.Node,
  host: ts.Node,
): Capture[] {
  return captures
    .filter(isValue)
    .filter(
      (capture) =>
        !isVisibleBeside(capture.declaration, host) ||
        isUnfinished(capture, host) ||
        needsItsNarrowing(context, capture, site),
    );
}

/** While a class's static code runs, only code inside the class can name it. */
function isUnfinished({ declaration, mentions }: Capture, host: ts.Node): boolean {
  const runsCode = (member: ts.ClassElement): boolean =>
    ts.isClassStaticBlockDeclaration(member) ||
    (ts.isPropertyDeclaration(member) &&
      hasModifier(member, ts.SyntaxKind.StaticKeyword) &&
      findAll(member, ts.isCallLikeExpression).length > 0);
  return (
    declaration === host &&
    ts.isClassDeclaration(host) &&
    host.members.some(runsCode) &&
    mentions.some(isReference)
  );
}

function needsItsNarrowing(context: FileContext, capture: Capture, site: ts.Node): boolean {
  const declared = arrivesNarrowed(context, capture, site) && declaredTypeOf(context, capture.name);
  return !!declared && !capture.mentions.every((mention) => worksWithType(context, mention, declared));
}

/** The type for a parameter that takes the capture's place. */
export function typeOfCapture(context: FileContext, capture: Capture, site: ts.Node): ts.Type {
  const read = firstRead(capture, site) ?? capture.name;
  const declared = declaredTypeOf(context, read);
  const type = declared && !isNarrowed(context, read) ? declared : typeOf(context, read);
  const { declaration } = capture;
  if (!ts.isVariableDeclaration(declaration) || declaration.type) return type;
  // `const limit = 10` has the type `10`, which nobody would give a parameter.
  const wide = context.checker.getBaseTypeOfLiteralType(type);
  const isPlainLiteral = type.isLiteral() || !!(type.flags & ts.TypeFlags.BooleanLiteral);
  const mayWiden =
    isPlainLiteral || (declaration.initializer && ts.isConditionalExpression(declaration.initializer));
  return mayWiden && capture.mentions.every((mention) => worksWithType(context, mention, wide)) ? wide : type;
}

export function writeOf({ mentions }: Capture): ts.Identifier | undefined {
  return mentions.find((mention) => writerOf(mention));
}

/** When `site` is reached, the variable may not have its first value yet. */
export function isDeclaredLater({ declaration }: Capture, site: ts.Node): boolean {
  const isHoisted = ts.isFunctionDeclaration(declaration) || ts.isFunctionExpression(declaration);
  return !isHoisted && rootDeclarationOf(declaration).end > site.getStart();
}

/** Declared with no value, so that the compiler follows its assignments. */
export function startsUnassigned({ declaration }: Pick<Capture, "declaration">): boolean {
  return (
    ts.isVariableDeclaration(declaration) &&
    !declaration.initializer &&
    !declaration.exclamationToken &&
    ts.isVariableStatement(declaration.parent.parent) &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient)
  );
}

/**
 * When a variable can change, seen from `site`.
 * - `never`: not once `site` has been reached.
 * - `between-calls`: only by the function that declares it, which waits while the code at `site` runs.
 * - `any-time`: by another function, which that code might call.
 */
export function changeOf(
  context: FileContext,
  capture: Capture,
  site: ts.Node,
): "never" | "between-calls" | "any-time" {
  const { declaration } = capture;
  if (!isVariable(declaration)) return writesOf(context, capture.name).length > 0 ? "any-time" : "never";
  const home = enclosingFunction(declaration);
  const writes = writesOf(context, capture.name);
  if (isReactive(context, declaration) || writes.some((write) => enclosingFunction(write) !== home))
    return "any-time";
  const hoisted = ancestorBelow(site, home, ts.isFunctionDeclaration);
  const repeats = (write: ts.Node): boolean =>
    !!ancestorBelow(
      write,
      home,
      (loop) => isLoop(loop) && contains(loop, site) && (isVar(declaration) || !contains(loop, declaration)),
    );
  const comesLater = (write: ts.Node): boolean => !!hoisted || (writerOf(write) ?? write).end > site.pos;
  // Each round of a `for` has its own copy of a `let`, made before the step runs.
  const loop = rootDeclarationOf(declaration).parent.parent;
  const step = ts.isForStatement(loop) && !isVar(declaration) ? loop.incrementor : undefined;
  const changes = writes.some(
    (write) => !(step && contains(step, write)) && (comesLater(write) || repeats(write)),
  );
  return changes || (isVar(declaration) && repeats(declaration)) ? "between-calls" : "never";
}
