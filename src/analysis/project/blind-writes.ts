import { ts } from "ts-morph";
import { type FileContext, memoize } from "../context";
import { declarationOf, writerOf } from "../names/scope";
import { isAccess, isLambda, nodesOfKind, unwrap } from "../syntax";
import { asMethodCall } from "../syntax/expressions";
import { inferredTypeOf, isAny, isFileChecked, membersOf } from "../types/compiler";
import { argumentsFor } from "./callers";
import { lineageOf } from "./classes";
import { isInProject, memoizeInProgram, oncePerProgram, projectFiles } from "./files";
import { keyOf, storedBy } from "./members";
import { tableKeysOf } from "./table-keys";

/** `object[key] = value` and `Object.assign(object, other)` write properties without naming them. */
interface BlindWrite {
  readonly target: ts.Expression;
  /** A merge has `sources` in place of these two. */
  readonly key?: ts.Expression;
  readonly value?: ts.Expression;
  readonly sources?: readonly ts.Expression[];
}

/** Unchecked code may store anything in any property of such an object. An untyped target counts in the files of `nearby`. */
export function mayBeWrittenBlindly(
  context: FileContext,
  owner: ts.Type,
  nearby: readonly ts.Node[],
): boolean {
  const files = nearby.map((node) => node.getSourceFile());
  return uncheckedTargets(context).some((target) => {
    const type = inferredTypeOf(context, target);
    return isAny(type) ? files.includes(target.getSourceFile()) : areRelated(context, type, owner);
  });
}

/** A mixin, a wrapper, or options that are copied onto such an object may replace this method. */
export function mayBePatchedBlindly(context: FileContext, owner: ts.Type, name: string): boolean {
  const lands = (write: BlindWrite): boolean =>
    patchedTypes(context, write).some((type) => areRelated(context, type, owner));
  const brings = ({ key, value, sources = [] }: BlindWrite): boolean => {
    const [named, stored] = [key, value].map((node) =>
      node ? membersOf(context, inferredTypeOf(context, node)) : [],
    );
    return (
      sources.some((source) => mayHoldMember(context, inferredTypeOf(context, source), name)) ||
      (!!named?.some((type) => mayBeName(type, name)) &&
        !!stored?.some((type) => isAny(type) || type.getCallSignatures().length > 0))
    );
  };
  // Typing every blind write would be slow, so one that is not to `this` counts only beside the method or its call.
  const near = new Set([
    context.file,
    ...(owner.getProperty(name)?.declarations ?? []).map((node) => node.getSourceFile()),
  ]);
  const copies = [
    ...writesToThis(context),
    ...[...near]
      .filter((file) => isInProject(context, file))
      .flatMap(blindWritesIn)
      .filter(({ sources }) => sources),
  ];
  return (
    patches(context).some(({ write, keys }) => (!keys || keys.includes(name)) && lands(write)) ||
    copies.some((write) => lands(write) && brings(write))
  );
}

/** An object of this type may have a property of that name. */
export function mayHoldMember(context: FileContext, type: ts.Type, name: string): boolean {
  return membersOf(context, type).some(
    (each) =>
      isAny(each) ||
      each.flags & ts.TypeFlags.NonPrimitive ||
      (each.getProperty(name) ?? each.getStringIndexType()),
  );
}

/** A key of this type may be that name. */
export function mayBeName(type: ts.Type, name: string): boolean {
  return type.isStringLiteral() ? type.value === name : !(type.flags & ts.TypeFlags.NumberLike);
}

const writesToThis = oncePerProgram((context) =>
  projectFiles(context)
    .flatMap(blindWritesIn)
    .filter(({ target }) => target.kind === ts.SyntaxKind.ThisKeyword),
);

const uncheckedTargets = oncePerProgram((context) => {
  const files = projectFiles(context).filter((file) => !isFileChecked(context, file));
  return targetsOf(context, files.flatMap(blindWritesIn));
});

const patches = oncePerProgram((context) => {
  const mayStoreMethod = ({ target, value }: BlindWrite): boolean => {
    const stored = value && unwrap(value);
    if (stored && asMethodCall(stored)?.name === "bind") return false;
    const wraps =
      stored &&
      ts.isCallExpression(stored) &&
      stored.arguments.some((each) => ts.isElementAccessExpression(unwrap(each)));
    return isPrototype(target) || (!!stored && (isLambda(stored) || !!wraps));
  };
  return projectFiles(context)
    .flatMap(blindWritesIn)
    .filter(mayStoreMethod)
    .map((write) => ({ write, keys: write.key && tableKeysOf(context, write.key) }));
});

/** A class stands for its instances. */
const patchedTypes = memoizeInProgram((context, write: BlindWrite) =>
  targetsOf(context, [write])
    .map((target) =>
      inferredTypeOf(context, isAccess(target) && isPrototype(target) ? target.expression : target),
    )
    .flatMap((type) => [type, ...type.getConstructSignatures().map((made) => made.getReturnType())]),
);

function isPrototype(node: ts.Node): boolean {
  return isAccess(node) && keyOf(node) === "prototype";
}

/** With what the callers pass, where a target is a parameter or a parameter's prototype. */
function targetsOf(context: FileContext, writes: readonly BlindWrite[]): ts.Expression[] {
  const targets = new Set(writes.map(({ target }) => target));
  for (const target of targets) {
    const named = isAccess(target) && isPrototype(target) ? target.expression : target;
    const parameter = declarationOf(context, named);
    if (parameter && ts.isParameter(parameter))
      for (const value of argumentsFor(context, parameter).values) targets.add(unwrap(value));
  }
  return [...targets];
}

const blindWritesIn = memoize((file: ts.SourceFile): BlindWrite[] => {
  const keyed = nodesOfKind<ts.ElementAccessExpression>(file, ts.SyntaxKind.ElementAccessExpression)
    .filter(
      (access) =>
        writerOf(access) && keyOf(access) === undefined && !ts.isNumericLiteral(access.argumentExpression),
    )
    .map((access) => ({
      target: unwrap(access.expression),
      key: access.argumentExpression,
      value: storedBy(access) ?? access,
    }));
  const isSpelledOut = (source: ts.Expression): boolean =>
    ts.isStringLiteralLike(source) ||
    (ts.isObjectLiteralExpression(source) &&
      source.properties.every(({ name }) => name && !ts.isComputedPropertyName(name)));
  const merged = nodesOfKind<ts.CallExpression>(file, ts.SyntaxKind.CallExpression).flatMap(
    ({ expression, arguments: [target, ...sources] }) => {
      const name = keyOf(expression) ?? "";
      const merges =
        /^(assign|assignIn|extend|merge|defaults|defineProperty)$/.test(name) ||
        (name === "set" && /^(Reflect|_)\./.test(expression.getText()));
      return merges && target && !sources.every(isSpelledOut) ? [{ target: unwrap(target), sources }] : [];
    },
  );
  return [...keyed, ...merged];
});

/** One of the two is, or extends, the other. */
function areRelated(context: FileContext, a: ts.Type, b: ts.Type): boolean {
  const partsOf = (type: ts.Type): readonly ts.Type[] => (type.isUnion() ? type.types : [type]);
  const isOrExtends = (heir: ts.Type, base: ts.Type): boolean => {
    const [declaration] =
      (context.checker.getBaseConstraintOfType(base) ?? base).getSymbol()?.declarations ?? [];
    return !!declaration && lineageOf(context, heir).has(declaration);
  };
  return partsOf(a).some((x) => partsOf(b).some((y) => isOrExtends(x, y) || isOrExtends(y, x)));
}
