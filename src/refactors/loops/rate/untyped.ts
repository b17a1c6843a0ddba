import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { elementMentions } from "../../../analysis/loops/element";
import type { Source } from "../../../analysis/loops/model";
import { declarationOf } from "../../../analysis/names/scope";
import { keyOf } from "../../../analysis/project/members";
import { enclosingFunction, findAll, isAccess } from "../../../analysis/syntax";
import { asMethodCall, isNull, isPath, isUndefined, sameSyntax } from "../../../analysis/syntax/expressions";
import { isAny, isStrict, isTypeChecked, typeOf } from "../../../analysis/types";
import { collectionOf } from "../../../analysis/types/collections";
import { factsAt } from "../../../analysis/types/guards";
import { callbacksOf, type Chain, codeInLambda, type Lambda } from "../plan/terms";
import { spelled } from "../print/terms";

/* Signs that what a review choice assumes of an untyped value is false. They prove nothing, so they only lower the advice. */

const OF_PAGES = /\b(document\.|querySelector|classList)|\$\(/;
const OF_AN_ELEMENT =
  /^(classList|[gs]etAttribute|tagName|node(Name|Type)|dataset|(inner|outer)HTML|textContent)$/;
const NO_ARRAY =
  /\b(Buffer|\w*Bytes|(Uint|Int|Float)\d+\w*|toString|new (Map|Set)|querySelectorAll|getElementsBy\w+)\b|\.(array|childNodes|(added|removed)Nodes|cssRules|attributes)\b/;
const ARRAY_METHODS = ["push", "splice", "map", "sort", "join", "indexOf"];
const POSITION = /^([ijn_]|ix|pos|position|\w*([iI]dx|[iI]ndex))$/;

/** For-in over an array or over nothing, `forEach` over a Map, or array methods on bytes or a list of the DOM. With no type, names tell. */
export function isMistaken(context: FileContext, source: Source): boolean {
  const { kind, collection, index } = source;
  if (kind === "range" || kind === "derived") return false;
  const walked = collectionOf(context, collection).kind;
  const declaration = declarationOf(context, collection);
  const origin =
    (declaration && ts.isVariableDeclaration(declaration) && declaration.initializer) || collection;
  if (kind === "for-in")
    return (
      walked === "array" ||
      (walked === "unknown" && (ts.isOptionalChain(origin) || POSITION.test(index?.getText() ?? "")))
    );
  // Nothing checks what a comment in plain JavaScript calls an array.
  const isHearsay = walked === "array" && !isTypeChecked(context) && kind === "indexed";
  if (walked !== "unknown" && !isHearsay) return false;
  const { text } = context.file;
  if (ARRAY_METHODS.some((name) => text.includes(`${collection.getText()}.${name}(`))) return false;
  const uses = elementMentions(context, source, [source.bodyNode]);
  if (uses.some(({ parent }) => isOfPageOrByte(parent))) return true;
  if (isHearsay) return false;
  if (NO_ARRAY.test(origin.getText()) || hasOtherMembers(source)) return true;

  return kind === "indexed"
    ? OF_PAGES.test(text)
    : kind === "for-each" && !!index && !POSITION.test(index.getText());
}

/** Nearby, something of the collection's name is asked for a member that no array has. */
function hasOtherMembers({ collection, loop }: Source): boolean {
  const nameOf = (node: ts.Expression): string => (isAccess(node) && keyOf(node)) || node.getText();
  return findAll(enclosingFunction(loop), ts.isPropertyAccessExpression).some(
    ({ expression, name }) =>
      isAccess(expression) === isAccess(collection) &&
      nameOf(expression) === nameOf(collection) &&
      !(name.text in Array.prototype),
  );
}

function isOfPageOrByte(use: ts.Node): boolean {
  if (ts.isPropertyAccessExpression(use)) return OF_AN_ELEMENT.test(use.name.text);
  return ts.isBinaryExpression(use) && /^([&|^]|<<|>>>?)$/.test(use.operatorToken.getText());
}

/** A step or the result relies on what a filter tested, and its type did not resolve: there it may be optional again. */
export function losesUnseenTest(context: FileContext, chain: Chain): boolean {
  if (!isTypeChecked(context) || !isStrict(context, "strictNullChecks")) return false;
  const [test, ...later] = callbacksOf(chain);
  if (!test || chain.operations.find(({ callback }) => callback)?.name !== "filter") return false;
  const pathsIn = (lambda: Lambda): ts.Expression[] =>
    codeInLambda(lambda)
      .flatMap((node) => findAll(node, ts.isExpression))
      .filter(isPath);
  const isUnseen = (use: ts.Expression): boolean =>
    isAny(typeOf(context, use)) ||
    isAny(typeOf(context, asMethodCall(chain.source.collection)?.args[0] ?? chain.source.collection));
  const element = spelled(test.parameters[0]?.pattern ?? []);
  const tested = pathsIn(test).filter(
    (path) => isNarrowing(path) && (path.getText() !== element || !ts.isIfStatement(path.parent)),
  );
  const isFirstOfSeveral = (path: ts.Expression): boolean =>
    path.getText() === element &&
    ts.isBinaryExpression(path.parent) &&
    path.parent.operatorToken.getText() === "&&";
  if (later.length === 0) return tested.some((path) => isFirstOfSeveral(path) && isUnseen(path));
  return later.flatMap(pathsIn).some((use) => tested.some((each) => sameSyntax(each, use)) && isUnseen(use));
}

/** The value is tested for being there, or for its type. */
function isNarrowing(path: ts.Expression): boolean {
  const { parent } = path;
  if (isAccess(parent)) return parent.expression === path && !!parent.questionDotToken;
  if (ts.isCallExpression(parent))
    return /\bis[A-Z]/.test(parent.expression.getText()) && parent.expression !== path;
  return (
    !ts.isBinaryExpression(parent) ||
    /^(&&|\|\||instanceof)$/.test(parent.operatorToken.getText()) ||
    isNull(parent.right) ||
    isUndefined(parent.right)
  );
}

/** A property was tested before the loop, and its type did not resolve: in a callback it may be optional again. */
export function leansOnUnseenType(context: FileContext, chain: Chain): boolean {
  if (!isTypeChecked(context) || !isStrict(context, "strictNullChecks")) return false;
  const tests = factsAt(chain.source.statement).map(({ test }) => test.getText());
  const owners = callbacksOf(chain)
    .flatMap(codeInLambda)
    .flatMap((code) => findAll(code, ts.isPropertyAccessExpression))
    .filter((access) => isAccess(access.parent) && !ts.isOptionalChain(access.parent));
  return owners.some(
    (owner) =>
      tests.some((test) => test === owner.getText() || test.includes(`${owner.getText()}?.`)) &&
      isAny(typeOf(context, owner)),
  );
}
