import { ts } from "ts-morph";
import { type Concern, obstacle } from "../../concern";
import { type FileContext, memoizeInContext } from "../../context";
import { boundNames, isVar, occurrencesIn, originOf, sameExpression, writerOf } from "../../names/scope";
import { libHasGlobal } from "../../platform";
import {
  ancestorBelow,
  hasModifier,
  isFunctionBoundary,
  isLambda,
  quoted,
  statementsOf,
  unwrap,
} from "../../syntax";
import { functionBoundUses, jumpTarget } from "../../syntax/control-flow";
import { asMethodCall, isNamed, isPath, negated } from "../../syntax/expressions";
import { isTypeChecked, typeOf } from "../../types";
import { collectionOf } from "../../types/collections";
import { derivedSource } from "../derived";
import { elementUseOf, mentionsOf } from "../element";
import { type ForEachCall, statementOf } from "../loop-nodes";
import type { LoopNode, Source } from "../model";
import { countedSource } from "./counted-source";
import { tallyOf } from "./counter";
import { sharedUseOf } from "./reuse";

export function isSource(result: Source | Concern): result is Source {
  return "loop" in result;
}

/** What a loop walks, or why that cannot be said. */
export const sourceOf = memoizeInContext((context, loop: LoopNode): Source | Concern => {
  const plain = plainSource(context, loop);
  return isSource(plain) ? plain : (derivedSource(context, loop) ?? plain);
});

function plainSource(context: FileContext, loop: LoopNode): Source | Concern {
  if (ts.isCallExpression(loop)) return forEachSource(context, loop as ForEachCall);
  if (ts.isForStatement(loop) || ts.isWhileStatement(loop)) return countedSource(context, loop);
  if (!ts.isForOfStatement(loop) && !ts.isForInStatement(loop)) {
    return obstacle("a do-while loop runs once before its test, and no algorithm does");
  }

  const variable = variableOf(context, loop);
  if ("text" in variable) return variable;
  return ts.isForOfStatement(loop)
    ? forOfSource(context, loop, variable.name)
    : forInSource(context, loop, variable.name);
}

function variableOf(context: FileContext, loop: ts.ForInOrOfStatement): ts.VariableDeclaration | Concern {
  const list = loop.initializer;
  const declaration = ts.isVariableDeclarationList(list) ? list.declarations[0] : undefined;
  if (!declaration) return obstacle(`${quoted(list)} lives on after the loop`, list);
  if (list.flags & ts.NodeFlags.Using) return obstacle("`using` disposes of each element", list);
  for (const name of isVar(declaration) ? boundNames(declaration.name) : []) {
    const captured = occurrencesIn(context, name, loop).find((use) =>
      ancestorBelow(use, loop, isFunctionBoundary),
    );
    if (captured)
      return obstacle(`a function in the body shares ${quoted(name)} with later rounds`, captured);
    const outside = sharedUseOf(context, loop, name) ?? occurrencesIn(context, name, loop.expression)[0];
    if (outside) return obstacle(`${quoted(name)} is used outside the loop`, outside);
  }
  return declaration;
}

function basics(loop: ts.ForInOrOfStatement): Omit<Source, "kind"> {
  const { statement: bodyNode, expression: collection } = loop;
  return {
    loop,
    statement: statementOf(loop),
    bodyNode,
    body: statementsOf(bodyNode),
    collection,
    reads: [],
    indexUses: [],
    backward: false,
  };
}

function forOfSource(context: FileContext, loop: ts.ForOfStatement, element: ts.BindingName): Source {
  const plain: Source = { ...basics(loop), kind: "for-of", element };
  if (loop.awaitModifier) return { ...plain, awaits: true };
  const call = asMethodCall(loop.expression);
  if (call?.name !== "entries" || call.args.length > 0 || !ts.isArrayBindingPattern(element))
    return withTally(context, loop, plain);
  const [index, value, more] = element.elements.map((part) => (ts.isBindingElement(part) ? part : undefined));
  const isSimple = !more && [index, value].every((part) => !part?.initializer && !part?.dotDotDotToken);
  if (
    !isSimple ||
    (index && !ts.isIdentifier(index.name)) ||
    collectionOf(context, call.receiver).kind !== "array"
  )
    return plain;
  const indexUses = mentionsOf(context, index?.name, [loop.statement]);
  return indexUses.some(writerOf)
    ? plain
    : { ...plain, collection: call.receiver, element: value?.name, index: index?.name, indexUses };
}

/** Over an array, a counter that is kept by hand is the index. */
function withTally(context: FileContext, loop: ts.ForOfStatement, plain: Source): Source {
  const tally = plain.body.length > 1 ? tallyOf(context, loop) : undefined;
  if (!tally || collectionOf(context, plain.collection).kind !== "array") return plain;
  const { name: index, declaredBefore: counter, increment } = tally;
  const body = plain.body.slice(0, -1);
  return { ...plain, body, index, indexUses: mentionsOf(context, index, body), counter, increment };
}

function forInSource(context: FileContext, loop: ts.ForInStatement, key: ts.BindingName): Source | Concern {
  if (!ts.isIdentifier(key)) return obstacle("the key is destructured", key);
  const write = mentionsOf(context, key, [loop.statement]).find(writerOf);
  if (write) return obstacle(`the body assigns ${quoted(key)}`, write.parent);
  const common = basics(loop);
  const [first, ...rest] = statementsOf(loop.statement);
  const guard = first && ts.isIfStatement(first) && !first.elseStatement ? first : undefined;
  const isOwnTest = (test: ts.Expression | undefined): boolean =>
    !!test && isOwnKeyTest(context, test, loop.expression, key.text);
  const [jump, more] = guard ? statementsOf(guard.thenStatement) : [];
  const skips = jump && !more && ts.isContinueStatement(jump) && jumpTarget(jump) === loop;
  const guarded =
    guard && skips && isOwnTest(negated(guard.expression))
      ? rest
      : guard && rest.length === 0 && isOwnTest(guard.expression)
        ? statementsOf(guard.thenStatement)
        : undefined;
  const body = guarded ?? common.body;
  const use = hasPlainValues(context, loop.expression)
    ? elementUseOf(context, loop.expression, key, body)
    : { body, indexUses: mentionsOf(context, key, body) };
  return { ...common, ...use, kind: "for-in", index: key, ownKeyGuard: guarded && guard };
}

/** `Object.values` would give what `object[key]` gives, with the same type. */
export function hasPlainValues(context: FileContext, object: ts.Expression): boolean {
  if (!isPath(object) || !libHasGlobal(context, object, "Object", "entries")) return false;
  const type = typeOf(context, object);
  if (type.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Accessor)) return false;
  if (isGivenAccessors(context, object)) return false;
  const values = type.getStringIndexType();
  const fits = (property: ts.Symbol): boolean =>
    !!values && context.checker.isTypeAssignableTo(context.checker.getTypeOfSymbol(property), values);
  return (
    !isTypeChecked(context) ||
    (!(type.flags & (ts.TypeFlags.Instantiable | ts.TypeFlags.Union)) &&
      !!values &&
      type.getProperties().every(fits))
  );
}

function isGivenAccessors(context: FileContext, object: ts.Expression): boolean {
  const name = ts.isPropertyAccessExpression(object) ? object.name.text : object.getText();
  const files = [context.file, originOf(context, object)?.getSourceFile()];
  const targets = files.flatMap((file) => [
    ...(file?.text.matchAll(/definePropert(?:y|ies)\(\s*([\w$.]+)/g) ?? []),
  ]);
  return targets.some(([, target = ""]) => target.split(".").at(-1) === name);
}

function isOwnKeyTest(
  context: FileContext,
  test: ts.Expression,
  object: ts.Expression,
  key: string,
): boolean {
  const call = asMethodCall(test);
  if (!call || !isPath(object)) return false;
  const callee = call.call.expression.getText().replace(/\s/g, "");
  const isStatic = /^(Object\.hasOwn|(Object\.prototype|Object|\{\}|\(\{\}\))\.hasOwnProperty\.call)$/.test(
    callee,
  );
  const [owner, name, more] = isStatic
    ? call.args
    : call.name === "hasOwnProperty"
      ? [call.receiver, ...call.args]
      : [];
  return !!owner && !!name && !more && sameExpression(context, owner, object) && isNamed(name, key);
}

function forEachSource(context: FileContext, loop: ForEachCall): Source | Concern {
  const [argument, thisArgument] = loop.arguments;
  const callback = argument && unwrap(argument);
  if (!callback || !isLambda(callback)) return obstacle("the callback is not written in place", argument);
  const isOptional = ts.isOptionalChain(loop);
  if (isOptional && (loop.questionDotToken || !loop.expression.questionDotToken))
    return obstacle(
      "the call is skipped when something other than the collection is missing",
      loop.expression,
    );
  if (thisArgument) return obstacle("the callback is given its own `this`", thisArgument);
  if (hasModifier(callback, ts.SyntaxKind.AsyncKeyword) || callback.asteriskToken) {
    return obstacle("the callback is async, so its rounds overlap", callback);
  }
  const isFunction = ts.isFunctionExpression(callback);
  const own = isFunction
    ? (functionBoundUses(callback.body)[0] ?? mentionsOf(context, callback.name, [callback.body])[0])
    : undefined;
  if (own) return obstacle(`${quoted(own)} belongs to the callback`, own);
  const [element, index, third] = callback.parameters;
  const odd =
    third ?? [element, index].find((parameter) => parameter?.initializer ?? parameter?.dotDotDotToken);
  if (odd) return obstacle(`the callback takes ${quoted(odd)}`, odd);
  const indexUses = mentionsOf(context, index?.name, [callback.body]);
  const write = indexUses.find(writerOf);
  if (write) return obstacle(`the body assigns ${quoted(write)}`, write.parent);
  return {
    kind: "for-each",
    isOptional,
    loop,
    statement: statementOf(loop),
    bodyNode: callback.body,
    body: ts.isBlock(callback.body) ? callback.body.statements : [callback.body],
    collection: loop.expression.expression,
    element: element?.name,
    reads: [],
    index: index?.name,
    indexUses,
    backward: false,
  };
}
