import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { declarationOf, writerOf } from "../../names/scope";
import { argumentsFor } from "../../project/callers";
import { lineageOf } from "../../project/classes";
import { oncePerProgram, projectFiles } from "../../project/files";
import { keyOf, type MemberWrite, writesOfMember } from "../../project/members";
import { type Access, nodesOfKind } from "../../syntax";
import { inferredTypeOf, isAlways, isAny, isFileChecked, isPrimitive } from "../compiler";
import { proveResult } from "./calls";
import { held, type Inquiry, isDeclared, isExact, type Proof, proveWrite, trusted } from "./proof";

export function proveAccess(inquiry: Inquiry, access: Access): Proof | undefined {
  const { context, prove } = inquiry;
  const owner = prove(access.expression);
  const name = keyOf(access);
  if (!owner) return undefined;
  if (name !== undefined) return proveProperty(inquiry, owner, name, access);
  if (isAlways(context, owner.type, ts.TypeFlags.StringLike))
    return { type: context.checker.getStringType(), isDeep: true };
  return isExact(inquiry, access.expression) ? trusted(context, access) : undefined;
}

export function proveProperty(inquiry: Inquiry, owner: Proof, name: string, at: ts.Node): Proof | undefined {
  const { context } = inquiry;
  const { checker } = context;
  const holder = checker.getApparentType(checker.getNonNullableType(owner.type));
  const member = name.startsWith("#") ? checker.getSymbolAtLocation(at) : holder.getProperty(name);
  if (!member) return owner.isDeep && holder.getStringIndexType() ? trusted(context, at) : undefined;
  const guess = checker.getTypeOfSymbol(member);
  const inferred = inferredTypeOf(context, at);
  const declarations = member.declarations ?? [];
  const isCallable = guess.getCallSignatures().length + guess.getConstructSignatures().length > 0;
  if (isCallable && !isAny(inferred)) return { type: guess, isDeep: owner.isDeep };
  if (declarations.some((node) => isDeclared(context, node)) || declarations.length === 0) {
    const type = !isAny(inferred) && checker.isTypeAssignableTo(inferred, guess) ? inferred : guess;
    if (isAny(type)) return undefined;
    if (owner.isDeep || name === "length" || name === "size") return { type, isDeep: true };
    return isCallable ? { type, isDeep: false } : undefined;
  }
  if (!name.startsWith("#") && mayBeWrittenBlindly(context, holder, [at, ...declarations])) return undefined;
  const counts = ({ kind, node, holder: other }: MemberWrite): boolean =>
    kind === "patch"
      ? /define|set/i.test(node.getText().split("(")[0] ?? "")
      : kind === "assignment" || ts.isClassLike(other) || declarations.some((each) => each === node);
  const values = writesOfMember(context, holder, name, counts).flatMap(({ node, value }) => {
    if (ts.isSetAccessor(node)) return [];
    if (ts.isGetAccessor(node)) return [proveResult(inquiry, node)];
    return [value ? inquiry.prove(value) : proveWrite(inquiry, node)];
  });
  const exported =
    member.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Alias) ? declarations.map(inquiry.prove) : [];
  const proof = held(inquiry, [...values, ...exported], guess, inferred);
  // Whoever can read the property can change what its value holds.
  const isInstance = !!proof?.type.isClass() && !proof.type.typeParameters;
  return proof && { ...proof, isDeep: isPrimitive(context, proof.type) || (proof.isDeep && isInstance) };
}

/** `object[key] = value` and `Object.assign(object, other)` write properties without naming them. */
function mayBeWrittenBlindly(context: FileContext, owner: ts.Type, nearby: readonly ts.Node[]): boolean {
  const ours = (owner.isUnion() ? owner.types : [owner]).map((type) => lineageOf(context, type));
  const files = nearby.map((node) => node.getSourceFile());
  return blindTargets(context).some((target) => {
    const type = inferredTypeOf(context, target);
    if (isAny(type)) return files.includes(target.getSourceFile());
    const parts = type.isUnion() ? type.types : [type];
    return parts.some((part) =>
      [...lineageOf(context, part)].some((base) => ours.some((lineage) => lineage.has(base))),
    );
  });
}

const blindTargets = oncePerProgram((context): ts.Expression[] => {
  const files = projectFiles(context).filter((file) => !isFileChecked(context, file));
  const keyed = files
    .flatMap((file) => nodesOfKind<ts.ElementAccessExpression>(file, ts.SyntaxKind.ElementAccessExpression))
    .filter((access) => writerOf(access) && keyOf(access) === undefined)
    .filter(
      ({ argumentExpression }) =>
        !(inferredTypeOf(context, argumentExpression).flags & ts.TypeFlags.NumberLike),
    );
  const merged = files
    .flatMap((file) => nodesOfKind<ts.CallExpression>(file, ts.SyntaxKind.CallExpression))
    .filter(({ expression }) => /^(assign|assignIn|extend|merge|defaults|set)$/.test(keyOf(expression) ?? ""))
    .filter(({ expression }) => keyOf(expression) !== "set" || /^(Reflect|_)\./.test(expression.getText()))
    .filter(
      (call) =>
        !call.arguments
          .slice(1)
          .every(
            (source) =>
              ts.isObjectLiteralExpression(source) &&
              source.properties.every((each) => each.name && !ts.isComputedPropertyName(each.name)),
          ),
    );
  const targets = new Set([
    ...keyed.map(({ expression }) => expression),
    ...merged.flatMap((call) => call.arguments[0] ?? []),
  ]);
  for (const target of targets) {
    const parameter = declarationOf(context, target);
    if (parameter && ts.isParameter(parameter))
      for (const value of argumentsFor(context, parameter).values) targets.add(value);
  }
  return [...targets];
});
