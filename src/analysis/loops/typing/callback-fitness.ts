import { ts } from "ts-morph";
import { type Concern, obstacle } from "../../concern";
import type { FileContext } from "../../context";
import { type LostTyping, typingLostInFunction } from "../../inference/lost-typing";
import { boundNames, isVar, occurrencesIn, occurrencesOf } from "../../names/scope";
import { ancestorBelow, contains, findAll, isFunctionBoundary, quoted } from "../../syntax";
import { type Exit, exitsOf } from "../../syntax/control-flow";
import type { Source } from "../model";

/** Why `code` from a loop's body could not run in a callback of `method`. */
export function callbackObstacle(
  context: FileContext,
  source: Source,
  code: readonly ts.Node[],
  method: string,
  ignore?: (reference: ts.Expression) => boolean,
  isAsync = false,
): Concern | undefined {
  const exit = code
    .flatMap(exitsOf)
    .find((candidate) => !isOwnContinue(source, candidate) && !(isAsync && candidate.kind === "await"));
  if (exit) return obstacle(exitReason(source, exit, method), exit.node);
  const hoisted = hoistingObstacle(context, source);
  if (hoisted || source.kind === "for-each") return hoisted;
  const lost = typingLostInFunction(
    context,
    code,
    source.loop,
    (reference) => source.reads.includes(reference) || isCounter(source, reference) || !!ignore?.(reference),
  );
  return lost && obstacle(typingReason(lost), lost.reference);
}

function isCounter({ index, element }: Source, reference: ts.Expression): boolean {
  return ts.isIdentifier(reference) && [index, element].some((name) => name?.getText() === reference.text);
}

export function isOwnContinue(source: Source, exit: Exit): boolean {
  return exit.kind === "continue" && exit.target === source.loop;
}

function exitReason(source: Source, exit: Exit, method: string): string {
  switch (exit.kind) {
    case "await":
      return `the body awaits, and ${method} would not wait`;
    case "yield":
      return "the body yields, and a callback cannot";
    case "return":
      return `the body returns from the function, and ${method} cannot`;
    default:
      return exit.target === source.loop
        ? `the body breaks out of the loop, and ${method} cannot stop early`
        : "the body jumps to an outer label, and a callback cannot";
  }
}

function typingReason({ reference, cause }: LostTyping): string {
  const name = quoted(reference);
  return {
    narrowed: `the compiler would forget in a callback what it knows of ${name}`,
    evolving: `${name} has no declared type, and the compiler cannot work one out in a callback`,
    assigned: `the compiler would not see that a callback assigns ${name}`,
    readonly: `${name} is read-only outside the constructor's own code`,
  }[cause];
}

/** A `var` in the body belongs to the whole function; in a callback it would start afresh on each round. */
export function hoistingObstacle(context: FileContext, { bodyNode, loop }: Source): Concern | undefined {
  const declarations = findAll(bodyNode, ts.isVariableDeclaration).filter(
    (declaration) => isVar(declaration) && !ancestorBelow(declaration, bodyNode, isFunctionBoundary),
  );
  for (const declaration of declarations) {
    const holder = declaration.parent.parent;
    const scope = ts.isVariableStatement(holder) ? holder.parent : holder;
    const isSet =
      declaration.initializer !== undefined || ts.isForInStatement(holder) || ts.isForOfStatement(holder);
    for (const name of boundNames(declaration.name)) {
      const isShared = (use: ts.Identifier): boolean =>
        use !== name &&
        (!isSet ||
          !contains(scope, use) ||
          use.pos < declaration.end ||
          !!ancestorBelow(use, scope, isFunctionBoundary));
      const shared =
        occurrencesIn(context, name, loop).find((use) => isShared(use) && !isRedeclaredAround(use, name)) ??
        occurrencesOf(context, name).find((use) => !contains(loop, use) && !isRedeclaredAround(use, name));
      if (shared) return obstacle(`the \`var\` ${quoted(name)} outlives a round of the loop`, shared);
    }
  }
  return undefined;
}

/** The mention has a `var` with a value of its own just above it, so it does not depend on `declared`. */
function isRedeclaredAround(use: ts.Identifier, declared: ts.Identifier): boolean {
  const declares = (list: ts.Node | undefined): boolean =>
    !!list &&
    ts.isVariableDeclarationList(list) &&
    list.declarations.some(
      ({ name, initializer, end }) =>
        name !== declared &&
        name.getText() === use.text &&
        (name === use || end <= use.pos) &&
        (!!initializer || !ts.isVariableStatement(list.parent)),
    );
  const scope = ts.findAncestor(use, (node) => {
    if (isFunctionBoundary(node) || contains(node, declared)) return "quit";
    if (ts.isBlock(node))
      return node.statements.some(
        (statement) => ts.isVariableStatement(statement) && declares(statement.declarationList),
      );
    return (
      (ts.isForStatement(node) || ts.isForInStatement(node) || ts.isForOfStatement(node)) &&
      declares(node.initializer)
    );
  });
  return scope !== undefined;
}
