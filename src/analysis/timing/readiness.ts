import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { declarationOf, isVariableName } from "../names/scope";
import { isInFile } from "../project/files";
import { contains, enclosingFunction, findAll, hasModifier, isFunctionBoundary, walk } from "../syntax";
import { rootOf } from "../syntax/expressions";
import { buildingOf, type Field, isUsedBeforeStatic } from "./construction";
import { firstRunOf } from "./first-run";
import { importedModuleOf, loadsFirst } from "./load-order";
import { isAmbient, targetOf } from "./steadiness";

const { SyntaxKind, SymbolFlags } = ts;

/** A name or a member that may have no value yet. */
export interface Unready {
  readonly node: ts.Node;
  /** To follow the name in a sentence. */
  readonly why: string;
  readonly isCertain: boolean;
}

type Lack = Omit<Unready, "node"> | undefined;

const NOT_YET: Lack = { why: "has no value yet", isCertain: true };
const maybe = (why: string): Lack => ({ why, isCertain: false });

/** The first thing that `code` reads and that may not be declared, loaded or set when `at` starts. */
export function unreadyPartOf(context: FileContext, code: ts.Node, at: ts.Node): Unready | undefined {
  const found: Unready[] = [];
  walk(code, (node) => {
    if (ts.isTypeNode(node) || (node !== code && isFunctionBoundary(node))) return "skip";
    const lack = isVariableName(node)
      ? nameLack(context, node, code, at)
      : ts.isPropertyAccessExpression(node)
        ? memberLack(context, node, at)
        : node.kind === SyntaxKind.ThisKeyword && precedesSuper(at)
          ? NOT_YET
          : undefined;
    if (lack) found.push({ node, ...lack });
  });
  return found.find(({ isCertain }) => isCertain) ?? found[0];
}

function nameLack(context: FileContext, name: ts.Identifier, code: ts.Node, at: ts.Node): Lack {
  const declaration = declarationOf(context, name);
  const absent = maybe("may not exist where this code runs");
  if (!declaration) return /^(undefined|arguments|globalThis)$/.test(name.text) ? undefined : absent;
  const target = targetOf(context, name);
  const module = importedModuleOf(context, declaration);
  if (module) return importLack(context, module, target, at);
  if (target?.valueDeclaration !== declaration) return undefined;
  const file = declaration.getSourceFile();
  if (isAmbient(declaration)) {
    const isStandard = name.text === "console" || /\/lib\.es[\w.]+\.d\.ts$/.test(file.fileName);
    return isStandard || ts.isEnumDeclaration(declaration) ? undefined : absent;
  }
  return file === context.file && contains(code, declaration)
    ? undefined
    : orderLack(context, declaration, at);
}

function importLack(
  context: FileContext,
  module: ts.SourceFile,
  target: ts.Symbol | undefined,
  at: ts.Node,
): Lack {
  const origin = target?.valueDeclaration?.getSourceFile();
  const { isolatedModules, verbatimModuleSyntax } = context.program.getCompilerOptions();
  if (!target || !origin || target.valueDeclaration === module) return undefined;
  if (target.flags & SymbolFlags.ConstEnum && !isolatedModules && !verbatimModuleSyntax) return undefined;
  return loadsFirst(context, module, origin) || firstRunOf(context, at, context.file) === Infinity
    ? undefined
    : maybe("comes through a module that imports this one, and must have loaded first");
}

/** The declaration has not run when `at` does. */
function orderLack(context: FileContext, declaration: ts.Declaration, at: ts.Node): Lack {
  if (declaration.getSourceFile() !== context.file) {
    const isLate = firstRunOf(context, at, context.file) === Infinity;
    return isLate ? undefined : maybe("comes from another script, which must have loaded first");
  }
  const isInside = contains(declaration, at) && declaration !== at;
  if (ts.isFunctionExpression(declaration) || (isInside && !ts.isVariableDeclaration(declaration)))
    return undefined;
  if (ts.isFunctionDeclaration(declaration) && contains(declaration.parent, at) && declaration.parent !== at)
    return undefined;
  const root = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  const home = enclosingFunction(root);
  if (contains(at, root) || !contains(home, at)) return NOT_YET;
  const first = firstRunOf(context, at, home);
  if (root.end <= first) return undefined;
  return first === at.pos ? NOT_YET : maybe("may have no value yet when this code first runs");
}

function memberLack(context: FileContext, access: ts.PropertyAccessExpression, at: ts.Node): Lack {
  const member = targetOf(context, access);
  const declaration = member?.valueDeclaration;
  if (!member || !declaration || isAmbient(declaration)) return undefined;
  const isStatic = hasModifier(declaration, SyntaxKind.StaticKeyword);
  if ((ts.isPropertyDeclaration(declaration) || ts.isParameter(declaration)) && !isStatic)
    return fieldLack(context, declaration, access.expression.kind === SyntaxKind.ThisKeyword, at);
  if (isStatic && ts.isPropertyDeclaration(declaration) && isUsedBeforeStatic(declaration))
    return maybe("may have no value yet while the class is being set up");
  const imported = declarationOf(context, rootOf(access));
  const module = imported && importedModuleOf(context, imported);
  if (module) return importLack(context, module, member, at);
  // A namespace or an enum can be continued further down, and a function or a prototype can gain members.
  const isAdded =
    member.flags & (SymbolFlags.EnumMember | SymbolFlags.ModuleMember | SymbolFlags.Assignment) ||
    (isStatic && ts.isPropertyDeclaration(declaration));
  const isOnObject = ts.isFunctionLike(enclosingFunction(declaration));
  return isAdded && !isOnObject ? orderLack(context, declaration, at) : undefined;
}

function precedesSuper(at: ts.Node): boolean {
  const home = enclosingFunction(at);
  return (
    ts.isConstructorDeclaration(home) &&
    findAll(home, ts.isCallExpression).some(
      ({ expression, end }) => expression.kind === SyntaxKind.SuperKeyword && end > at.pos,
    )
  );
}

/** A field, where the object may still be under construction. */
function fieldLack(context: FileContext, field: Field, isOwn: boolean, at: ts.Node): Lack {
  const { steps, untilSet, mayBeSeenUnfinished } = buildingOf(context, field);
  const isAt = (step: ts.Node): boolean => isInFile(context, step) && contains(step, at);
  if (isOwn && untilSet.some(isAt))
    return ts.isPropertyDeclaration(field) ? NOT_YET : maybe("is set after the fields' first values");
  return mayBeSeenUnfinished && !(isOwn && steps.some(isAt))
    ? maybe("may not have its value yet while the object is being built")
    : undefined;
}
