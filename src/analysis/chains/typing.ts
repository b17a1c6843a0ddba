import { ts } from "ts-morph";
import { typingChangedInLoop } from "../callbacks/gained-narrowing";
import { type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { startsUnassigned } from "../extraction/captures";
import { leavesUnused } from "../extraction/passing";
import {
  declaredTypeOf,
  hasEvolvingType,
  isNarrowed,
  isReference,
  reliesOnNarrowing,
} from "../inference/narrowing";
import {
  boundNames,
  declarationOf,
  freeVariables,
  isConst,
  isDeclarationName,
  isVar,
  occurrencesIn,
  occurrencesOf,
  writerOf,
  writesOf,
} from "../names/scope";
import { hasTypeScript } from "../platform";
import { ancestorBelow, contains, enclosingFunction, findAll, isAccess, isLambda, quoted } from "../syntax";
import { sameSyntax } from "../syntax/expressions";
import { isAny, isSameType, isStrict, isTypeChecked, mayBe, mayBeNullish, typeOf } from "../types";
import { type Chain, isSearch } from "./chain";
import { keepsTotal } from "./total";

/** What the compiler would see differently if a chain's callbacks stood in a loop. */
export function chainTypingObstacle(context: FileContext, chain: Chain): Concern | undefined {
  return (
    gainedNarrowing(context, chain) ??
    changedFlow(context, chain) ??
    lostPresence(context, chain) ??
    sharedResult(context, chain) ??
    lostConstant(context, chain) ??
    loosenedParameter(context, chain) ??
    retypedTotal(context, chain) ??
    circularTotal(context, chain) ??
    lostGuard(context, chain) ??
    orphanedType(context, chain)
  );
}

/** Outside a callback the compiler trusts a variable's last visible assignment, though another function changes it. */
function gainedNarrowing(context: FileContext, { call }: Chain): Concern | undefined {
  if (!isTypeChecked(context)) return undefined;
  const home = enclosingFunction(call);
  const free = freeVariables(context, call);
  const evolving = free.find(
    (use) => enclosingFunction(use) !== home && hasEvolvingType(context, declarationOf(context, use)),
  );
  if (evolving)
    return obstacle(
      `${quoted(evolving)} has no declared type, and would get another one in a loop`,
      evolving,
    );
  const unassigned = free.find((use) => {
    const declaration = declarationOf(context, use);
    return (
      !!declaration &&
      enclosingFunction(declaration) === home &&
      enclosingFunction(use) !== home &&
      !writerOf(use) &&
      startsUnassigned({ declaration }) &&
      isStrict(context, "strictNullChecks") &&
      !mayBe(context, declaredTypeOf(context, use) ?? typeOf(context, use), ts.TypeFlags.Undefined)
    );
  });
  if (unassigned)
    return obstacle(`in a loop, the compiler may find ${quoted(unassigned)} not yet assigned`, unassigned);
  const name = free.find((use) => {
    const declaration = declarationOf(context, use);
    if (
      !declaration ||
      isConst(declaration) ||
      enclosingFunction(declaration) !== home ||
      enclosingFunction(use) === home
    )
      return false;
    const isUnion = ((declaredTypeOf(context, use)?.flags ?? 0) & ts.TypeFlags.Union) !== 0;
    const writes = writesOf(context, use);
    return (
      isUnion &&
      ts.isVariableDeclaration(declaration) &&
      !writes.some((write) => contains(call, write)) &&
      !writes.some((write) => enclosingFunction(write) === home)
    );
  });
  return (
    name && obstacle(`in a loop, the compiler would take ${quoted(name)} to still hold its first value`, name)
  );
}

function changedFlow(context: FileContext, { links }: Chain): Concern | undefined {
  if (!isTypeChecked(context)) return undefined;
  const [changed] = links.flatMap(
    ({ callback }) => (isLambda(callback) && typingChangedInLoop(context, callback)) || [],
  );
  return (
    changed && obstacle(`in a loop, the compiler would narrow ${quoted(changed)} in another way`, changed)
  );
}

/** Inside `a?.items.forEach(...)` the compiler knows that `a` is there; inside a loop over `a?.items ?? []` it does not. */
function lostPresence(context: FileContext, { call, collection, links }: Chain): Concern | undefined {
  if (!ts.isOptionalChain(call) || !isTypeChecked(context)) return undefined;
  const owners = findAll(collection, isReference).filter((owner) =>
    mayBeNullish(context, typeOf(context, owner)),
  );
  const use = links
    .flatMap((link) => link.call.arguments.flatMap((argument) => findAll(argument, isReference)))
    .find((each) => owners.some((owner) => sameSyntax(owner, each)) && reliesOnNarrowing(context, each));
  return use && obstacle(`in a loop, the compiler would not know that ${quoted(use)} is there`, use);
}

/** The result would exist, half built, while the callbacks run; and a `let` narrows less than a `const`. */
function sharedResult(context: FileContext, { declaration, call, links }: Chain): Concern | undefined {
  if (!declaration || !ts.isIdentifier(declaration.name)) return undefined;
  const uses = occurrencesOf(context, declaration.name).filter((use) => !isDeclarationName(use));
  const early = uses.find((use) => use.pos < call.end) ?? (isVar(declaration) ? declaration.name : undefined);
  if (early) return obstacle(`${quoted(early)} can be seen while it is being built`, early);
  const home = enclosingFunction(declaration);
  const keepsNarrowing = hasTypeScript(context, 5, 4) && !ts.isSourceFile(home);
  const isFunction = (use: ts.Node): boolean =>
    (keepsNarrowing ? ts.isFunctionDeclaration(enclosingFunction(use)) : true) &&
    enclosingFunction(use) !== home;
  const captured =
    links.at(-1)?.method === "find" && isTypeChecked(context) ? uses.find(isFunction) : undefined;
  return (
    captured && obstacle(`as a \`let\`, ${quoted(captured)} would lose its narrowing in a function`, captured)
  );
}

/** Only a constant is narrowed through a stored test, or narrows what it is the key of. */
function lostConstant(context: FileContext, { declaration, links, counts }: Chain): Concern | undefined {
  const last = links.at(-1);
  if (!declaration || !last || !ts.isIdentifier(declaration.name) || !isTypeChecked(context))
    return undefined;
  if (!(last.method === "reduce" ? !keepsTotal(context, last) : counts || isSearch(last))) return undefined;
  const uses = occurrencesOf(context, declaration.name).filter((use) => !isDeclarationName(use));
  const isInStoredTest = (use: ts.Node): boolean => {
    const holder = ts.findAncestor(use, (node) => !ts.isExpression(node));
    return (
      !!holder &&
      ts.isVariableDeclaration(holder) &&
      isConst(holder) &&
      !holder.type &&
      mayBe(context, typeOf(context, holder.name), ts.TypeFlags.BooleanLike)
    );
  };
  const pathsFrom = (node: ts.Expression): ts.Expression[] =>
    isAccess(node.parent) ? [node, ...pathsFrom(node.parent)] : [node];
  const hasStoredTest = uses.some(isInStoredTest);
  const lost = uses
    .flatMap((use) =>
      hasStoredTest && !isInStoredTest(use) ? pathsFrom(use) : isKey(use) ? pathsFrom(use).slice(1) : [],
    )
    .find((path) => reliesOnNarrowing(context, path));
  return (
    lost &&
    obstacle(`with ${quoted(declaration.name)} as a \`let\`, ${quoted(lost)} would lose its narrowing`, lost)
  );
}

function isKey(use: ts.Node): boolean {
  return ts.isElementAccessExpression(use.parent) && use.parent.argumentExpression === use;
}

/** A loop variable cannot be annotated, so code that leans on a parameter's looser type would not compile. */
function loosenedParameter(context: FileContext, { links }: Chain): Concern | undefined {
  if (!isTypeChecked(context)) return undefined;
  const loosened = links.flatMap(({ call, callback }) => {
    const [given] = isLambda(callback)
      ? (context.checker.getContextualType(callback)?.getCallSignatures() ?? [])
      : [];
    const isLooser = (parameter: ts.ParameterDeclaration, position: number): boolean => {
      const actual = given?.parameters[position];
      const type = actual && context.checker.getTypeOfSymbolAtLocation(actual, call);
      return (
        !!(parameter.type ?? ts.getJSDocType(parameter)) &&
        !!type &&
        !isAny(type) &&
        !isSameType(context, typeOf(context, parameter), type)
      );
    };
    return isLambda(callback) ? callback.parameters.filter(isLooser) : [];
  })[0];
  return loosened && obstacle(`a loop cannot give its variable the type of ${quoted(loosened)}`, loosened);
}

/** In a loop, the code of a `reduce` callback would see the variable's declared type, not its parameter's. */
function retypedTotal(context: FileContext, { declaration, links }: Chain): Concern | undefined {
  const last = links.at(-1);
  const [total] = last?.method === "reduce" && isLambda(last.callback) ? last.callback.parameters : [];
  if (!total || !declaration || !isTypeChecked(context)) return undefined;
  const [own, declared] = [typeOf(context, total), typeOf(context, declaration.name)];
  const isLoose = /\bany\b/.test(context.checker.typeToString(own));
  return own !== declared && (isLoose || !isSameType(context, own, declared))
    ? obstacle(`${quoted(total.name)} has another type than ${quoted(declaration.name)}`, total)
    : undefined;
}

/** A variable of a union type is narrowed by what it is given, so a local between the two would type itself. */
function circularTotal(context: FileContext, { links }: Chain): Concern | undefined {
  const last = links.at(-1);
  if (last?.method !== "reduce" || !isLambda(last.callback) || !isTypeChecked(context)) return undefined;
  const { callback } = last;
  const [total] = callback.parameters;
  if (!total || !typeOf(context, total).isUnion() || !isStrict(context, "noImplicitAny")) return undefined;
  const isHeld = (node: ts.Node): boolean => isLambda(node) || (ts.isVariableDeclaration(node) && !node.type);
  const use = boundNames(total.name)
    .flatMap((name) => occurrencesIn(context, name, callback.body))
    .find((each) => !ts.isIdentifier(total.name) || ancestorBelow(each, callback, isHeld));
  return use && obstacle(`in a loop, the type of ${quoted(use)} would depend on itself`, use);
}

/** `every` with a type predicate tells the compiler about the whole array. */
function lostGuard(context: FileContext, { call, collection, statement, links }: Chain): Concern | undefined {
  const { checker } = context;
  const isGuard = (signature?: ts.Signature): boolean =>
    !!signature && !!checker.getTypePredicateOfSignature(signature);
  if (links.at(-1)?.method !== "every" || !isTypeChecked(context)) return undefined;
  if (!isGuard(checker.getResolvedSignature(call))) return undefined;
  const home = enclosingFunction(call);
  const isUsed = ts.isReturnStatement(statement)
    ? ts.isFunctionLike(home) && !home.type && isGuard(checker.getSignatureFromDeclaration(home))
    : findAll(statement.parent, isReference).some(
        (use) => use.pos >= call.end && sameSyntax(use, collection) && isNarrowed(context, use),
      );
  return isUsed
    ? obstacle(`a loop would not narrow ${quoted(collection)} as \`every\` does`, call)
    : undefined;
}

function orphanedType(context: FileContext, { links, declaration }: Chain): Concern | undefined {
  const annotations = links.flatMap(({ callback, call, method }) => [
    ...(isLambda(callback) ? callback.parameters.flatMap(({ type }) => type ?? []) : []),
    ...(method === "map" || (method === "reduce" && !declaration?.type)
      ? []
      : [...(call.typeArguments ?? []), ...(isLambda(callback) && callback.type ? [callback.type] : [])]),
  ]);
  const unused = leavesUnused(context, annotations);
  return (
    unused &&
    obstacle(`a loop's variable has no annotation, so ${quoted(unused)} would be left unused`, unused)
  );
}
