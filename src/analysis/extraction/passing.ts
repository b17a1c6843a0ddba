import { ts } from "ts-morph";
import { type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { exitsOf } from "../syntax/control-flow";
import { algorithmOf, takesCallback } from "../syntax/idioms";
import { type LostTyping, typingLostInFunction } from "../inference/lost-typing";
import { hasEvolvingType, isNarrowed } from "../inference/narrowing";
import { isDeclarationName, isVar, isVariableName, occurrencesOf, writerOf } from "../names/scope";
import {
  ancestorBelow,
  contains,
  enclosingFunction,
  findAll,
  isAccess,
  isFunctionBoundary,
  isLoop,
  siblingsOf,
  quoted,
} from "../syntax";
import { firstRunOf } from "../timing/first-run";
import { isBuiltIn, isTypeChecked, typeOf } from "../types";
import { type Capture, changeOf, isDeclaredLater, startsUnassigned, writeOf } from "./captures";
import { rootDeclarationOf } from "./top-level";
import { narrowsAlong } from "./widening";

/** Code that is to become the body of a function somewhere else. */
export interface Moved {
  readonly roots: readonly ts.Node[];
  /** Where it stands now, and where its captures will be read. */
  readonly site: ts.Node;
}

function pauses(node: ts.Node): boolean {
  if (!ts.isFunctionLike(node)) return exitsOf(node).some(({ kind }) => kind === "await" || kind === "yield");
  const { body, asteriskToken } = node as ts.FunctionLikeDeclaration;
  return !!asteriskToken || (!!body && pauses(body));
}

/** The mention may be reached after the call has returned: past an `await`, or in a function that is kept. */
function isReadLate(context: FileContext, mention: ts.Node, { roots, site }: Moved): boolean {
  const root = roots.find((each) => contains(each, mention));
  if (!root) return false;
  const isKept = (node: ts.Node): boolean => node !== site && mayRunLater(context, node);
  return !!ancestorBelow(mention, root.parent, isKept) || roots.some(pauses);
}

function mayRunLater(context: FileContext, node: ts.Node): boolean {
  return isFunctionBoundary(node) && (pauses(node) || !runsAtOnce(context, node));
}

/** An iterator's helpers have the names of an array's, and keep their lambda for later. */
function runsAtOnce(context: FileContext, { parent }: ts.Node): boolean {
  const algorithm = algorithmOf(parent);
  if (!algorithm || !takesCallback(algorithm) || !ts.isCallExpression(parent)) return false;
  const declaration = context.checker.getResolvedSignature(parent)?.declaration;
  return !!declaration && isBuiltIn(context, declaration) && !typeOf(context, parent).getProperty("next");
}

/** A hoisted function, or a jump to a later `case`, can reach `site` with the declaration not yet run. */
function mayBeSkipped(context: FileContext, { declaration }: Capture, site: ts.Node): boolean {
  if (ts.isFunctionLike(declaration)) return false;
  const root = rootDeclarationOf(declaration);
  const { parent } = ts.isVariableDeclaration(root) ? root.parent.parent : root;
  if (parent && ts.isCaseOrDefaultClause(parent) && !isVar(root) && !contains(parent, site)) return true;
  return !ts.isParameter(root) && firstRunOf(context, site, enclosingFunction(root)) < root.end;
}

/** Why the value of a capture, handed over on each call, would not do in place of the variable. */
export function passingObstacles(context: FileContext, passed: readonly Capture[], moved: Moved): Concern[] {
  return passed.flatMap(
    (capture) => staleness(context, capture, moved) ?? lostTest(context, capture, passed) ?? [],
  );
}

function staleness(context: FileContext, capture: Capture, moved: Moved): Concern | undefined {
  const { name, mentions } = capture;
  const write = writeOf(capture);
  if (write) return obstacle(`it assigns ${quoted(name)}, and a parameter would be only a copy`, write);
  if (isDeclaredLater(capture, moved.site))
    return obstacle(`${quoted(name)} is declared later, so it may not be ready to pass`, name);
  if (mayBeSkipped(context, capture, moved.site))
    return obstacle(`the code can run before ${quoted(name)} is declared, when it cannot be passed`, name);
  const change = changeOf(context, capture, moved.site);
  if (change === "any-time")
    return obstacle(`another function assigns ${quoted(name)}, so a parameter could go stale`, name);
  const late = change === "between-calls" && mentions.find((mention) => isReadLate(context, mention, moved));
  return late ? obstacle(`${quoted(name)} is read later, when it may have changed`, late) : undefined;
}

function lostTest(
  context: FileContext,
  { name, mentions }: Capture,
  passed: readonly Capture[],
): Concern | undefined {
  const test = isTypeChecked(context) && passed.find((other) => narrowsAlong(context, other.name, name));
  return test && mentions.some((mention) => isNarrowed(context, mention))
    ? obstacle(`testing ${quoted(test.name)} narrows ${quoted(name)}, and a parameter would not`, name)
    : undefined;
}

/** Why the value of a capture, handed over once, would not do. */
export function fixingObstacles(context: FileContext, passed: readonly Capture[], site: ts.Node): Concern[] {
  return passed.flatMap((capture) => {
    if (changeOf(context, capture, site) !== "never")
      return obstacle(`${quoted(capture.name)} changes, and its value would be fixed once`, capture.name);
    return isTypeChecked(context) && startsUnassigned(capture)
      ? obstacle(
          `${quoted(capture.name)} is declared with no value, so it may not be ready to pass`,
          capture.name,
        )
      : [];
  });
}

const LOSSES: Readonly<Record<LostTyping["cause"], string>> = {
  narrowed: "is narrowed here, and would not be in a function",
  evolving: "takes its type from later assignments, which a function cannot see",
  assigned: "is assigned here, and the compiler would not see that in a function",
  readonly: "is read-only, so a function could not assign it",
};

export function lossObstacle({ reference, cause }: LostTyping): Concern {
  return obstacle(`${quoted(reference)} ${LOSSES[cause]}`, reference);
}

/** Why statements cannot run in a function, wherever that stands. `isHandled` references keep their type. */
export function wrappingObstacles(
  context: FileContext,
  statements: readonly ts.Node[],
  scope: ts.Node,
  captures: readonly Capture[],
  isHandled: (reference: ts.Expression) => boolean,
): Concern[] {
  const hoisted = statements
    .flatMap((statement) => findAll(statement, isVariableName))
    .filter(
      (name) => isDeclarationName(name) && (isVar(name.parent) || ts.isFunctionDeclaration(name.parent)),
    );
  const escaping = hoisted.find((name) =>
    occurrencesOf(context, name).some((other) => !contains(scope, other)),
  );
  if (escaping) return [obstacle(`${quoted(escaping)} is declared here and used outside`, escaping)];
  const home = enclosingFunction(scope);
  const isOfLoop = (name: ts.Identifier): boolean => isVar(name.parent) && enclosingFunction(name) === home;
  const lasting =
    ancestorBelow(scope, home, isLoop) &&
    hoisted.filter(isOfLoop).find((name) => outlastsItsRound(context, name));
  if (lasting)
    return [
      obstacle(
        `every round shares the one \`var\` ${quoted(lasting)}, and each call would have its own`,
        lasting,
      ),
    ];
  if (!isTypeChecked(context)) return [];
  const evolving = captures.find(
    (capture) => hasEvolvingType(context, capture.declaration) && !startsUnassigned(capture),
  );
  if (evolving) return [lossObstacle({ reference: evolving.name, cause: "evolving" })];
  const firstAssignment =
    captures.filter(startsUnassigned).map(writeOf).find(Boolean) ?? fieldAssignedByConstructor(statements);
  if (firstAssignment) return [lossObstacle({ reference: firstAssignment, cause: "assigned" })];
  const lost = typingLostInFunction(context, statements, scope, isHandled);
  return lost ? [lossObstacle(lost)] : [];
}

/** A `var` can be read before this round has set it, or by a function that is kept. */
function outlastsItsRound(context: FileContext, name: ts.Identifier): boolean {
  const mentions = occurrencesOf(context, name);
  const home = enclosingFunction(name);
  const isSetBy = (declared: ts.Identifier, mention: ts.Node): boolean => {
    const root = rootDeclarationOf(declared.parent) as ts.VariableDeclaration;
    const holder = root.parent.parent;
    const isSet = !!root.initializer || ts.isForInStatement(holder) || ts.isForOfStatement(holder);
    const reach = ts.isVariableStatement(holder) && siblingsOf(holder) ? holder.parent : holder;
    return isSet && root.end <= mention.pos && contains(reach, mention);
  };
  const isKept = (node: ts.Node): boolean => mayRunLater(context, node);
  const declarations = mentions.filter(isDeclarationName);
  return mentions.some(
    (mention) =>
      !isDeclarationName(mention) &&
      (!!ancestorBelow(mention, home, isKept) ||
        !declarations.some((declared) => isSetBy(declared, mention))),
  );
}

function fieldAssignedByConstructor(statements: readonly ts.Node[]): ts.Expression | undefined {
  return statements
    .filter((statement) => ts.isConstructorDeclaration(enclosingFunction(statement)))
    .flatMap((statement) => findAll(statement, isAccess))
    .find((access) => access.expression.kind === ts.SyntaxKind.ThisKeyword && writerOf(access));
}

/** Removing `dropped` would leave one of the file's names unused, where the project makes that an error. */
export function leavesUnused(context: FileContext, dropped: readonly ts.Node[]): ts.Identifier | undefined {
  const { noUnusedLocals, noUnusedParameters } = context.program.getCompilerOptions();
  if (!isTypeChecked(context) || !(noUnusedLocals || noUnusedParameters)) return undefined;
  const isDropped = (name: ts.Node): boolean => dropped.some((node) => contains(node, name));
  return dropped
    .flatMap((node) => findAll(node, isVariableName))
    .find((name) => {
      const kept = occurrencesOf(context, name).filter((other) => !isDropped(other));
      return kept.length > 0 && kept.every(isDeclarationName);
    });
}
