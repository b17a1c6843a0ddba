import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { declarationOf } from "../names/scope";
import { contains, isLambda, isLoop, unwrap } from "../syntax";
import { exitsOf, guardingTry, jumpTarget } from "../syntax/control-flow";
import { booleanOf } from "../syntax/expressions";
import { actsOf, type Act } from "./acts";
import { changesIn, isDeclaredIn, overlap, placesIn, type Change, type Place } from "../names/changes";

/** An act, with what it does to the variables that outlive a round. */
export interface Deed extends Act {
  readonly changes: readonly Change[];
  /** It belongs to the loop's own header. */
  readonly inHeader: boolean;
}

/** What any loop does in a round, read from its syntax alone. No rewrite rests on it. */
export interface Rounds {
  readonly body: ts.Node;
  /** What must hold for another round; none for `while (true)` and for a loop over a collection. */
  readonly test?: ts.Expression;
  readonly collection?: ts.Expression;
  readonly deeds: readonly Deed[];
  /** The places that outlive a round and that the loop changes, each once. */
  readonly changed: readonly Change[];
  /** The variables from outside that it reads and does not change, each once. */
  readonly read: readonly Place[];
  /** The `break`, `return`, `throw` and outer `continue` statements that leave it. */
  readonly exits: readonly Deed[];
  readonly waits: readonly ts.Node[];
}

/** `loop` is a loop statement or a `forEach` call. */
export function roundsOf(context: FileContext, loop: ts.IterationStatement | ts.CallExpression): Rounds {
  const { body, scope, test, step, collection } = partsOf(loop);
  const lasts = (place: Place) => !isDeclaredIn(context, place, scope);
  const deedOf = (act: Act, inHeader: boolean): Deed => {
    // A new value for a local is gone with the round, but a change within an element is not.
    const changes = changesIn(context, act.node, body).filter(
      (change) =>
        !isDeclaredIn(context, change, body) &&
        (lasts(change) || !change.reassigns || change.node !== change.root),
    );
    return { ...act, inHeader, changes };
  };
  const header = (node: ts.Node | undefined) =>
    node ? [deedOf({ node, guards: [], isTest: node === test }, true)] : [];
  const inner = actsOf(body).map((act) => deedOf(act, false));
  const deeds = ts.isDoStatement(loop)
    ? [...inner, ...header(test)]
    : [...header(test), ...inner, ...header(step)];
  const changed = eachOnce(deeds.flatMap(({ changes }) => changes));
  const read = deeds
    .flatMap(({ node }) => placesIn(node))
    .filter((place) => lasts(place) && isVariable(context, place))
    .filter((place) => !changed.some((change) => overlap(change, place)))
    .map(wholeOf);
  const waits = [test, body, step]
    .flatMap((part) => (part ? exitsOf(part) : []))
    .flatMap(({ kind, node }) => (kind === "await" ? [node] : []));
  const exits = deeds.filter(({ node }) => leaves(node, loop));
  return { body, test, collection, deeds, changed, read: eachOnce(read), exits, waits };
}

interface Parts extends Pick<Rounds, "body" | "test" | "collection"> {
  /** What is declared in here is new in each round. */
  readonly scope: ts.Node;
  readonly step?: ts.Expression;
}

function partsOf(loop: ts.IterationStatement | ts.CallExpression): Parts {
  if (ts.isCallExpression(loop)) {
    const callback = unwrap(loop.arguments[0] ?? loop);
    const collection = ts.isPropertyAccessExpression(loop.expression) ? loop.expression.expression : loop;
    return { body: isLambda(callback) ? callback.body : callback, scope: callback, collection };
  }
  const body = loop.statement;
  if (ts.isForOfStatement(loop) || ts.isForInStatement(loop))
    return { body, scope: loop, collection: loop.expression };
  const test = ts.isForStatement(loop) ? loop.condition : (loop as ts.WhileStatement).expression;
  const step = ts.isForStatement(loop) ? loop.incrementor : undefined;
  return { body, scope: body, test: test && booleanOf(test) ? undefined : test, step };
}

function leaves(node: ts.Node, loop: ts.IterationStatement | ts.CallExpression): boolean {
  if (ts.isThrowStatement(node)) {
    const guard = guardingTry(node);
    return !(guard?.catchClause && contains(loop, guard) && contains(guard.tryBlock, node));
  }
  if (ts.isReturnStatement(node)) return isLoop(loop);
  if (!ts.isBreakOrContinueStatement(node)) return false;
  const target = jumpTarget(node);
  return target === loop ? ts.isBreakStatement(node) : !contains(loop, target);
}

/** Not a function, a class, an import or a global, which are no part of a loop's state. */
function isVariable(context: FileContext, { root }: Place): boolean {
  if (!ts.isIdentifier(root)) return true;
  const declaration = declarationOf(context, root);
  if (declaration?.getSourceFile() !== context.file) return false;
  if (ts.isVariableDeclaration(declaration))
    return !(declaration.initializer && isLambda(declaration.initializer));
  return ts.isParameter(declaration) || ts.isBindingElement(declaration);
}

/** `items` for `items.length`, and `this.items` for `this.items.length`. */
function wholeOf({ root }: Place): Place {
  const isMember = !ts.isIdentifier(root) && ts.isPropertyAccessExpression(root.parent);
  const node = isMember ? (root.parent as ts.Expression) : root;
  return { name: node.getText(), node, root };
}

export function eachOnce<Named extends Place>(places: readonly Named[]): Named[] {
  return places.filter(({ name }, index) => places.findIndex((other) => other.name === name) === index);
}
