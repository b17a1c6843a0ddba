import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { writerOf } from "../../names/scope";
import { isInProject } from "../../project/files";
import { storedBy } from "../../project/members";
import { isIncrementOrDecrement } from "../../syntax/expressions";
import { inferredTypeOf, isAny, isFileChecked, isPrimitive, mayBe } from "../compiler";

/** What a value certainly is. */
export interface Proof {
  readonly type: ts.Type;
  /** The type is true of what the value holds as well; if not, only its kind is known. */
  readonly isDeep: boolean;
}

export interface Inquiry {
  readonly context: FileContext;
  /** Nothing, where the node's type is a guess. */
  readonly prove: (node: ts.Node) => Proof | undefined;
}

/** Two things that every checker can do, though its public type does not list them. */
export interface TypeMaker extends ts.TypeChecker {
  getUnionType(types: readonly ts.Type[]): ts.Type;
  createArrayType(element: ts.Type): ts.Type;
}

const { Null, Undefined } = ts.TypeFlags;

export function trusted(context: FileContext, node: ts.Node): Proof | undefined {
  const type = inferredTypeOf(context, node);
  // The name of a type that did not resolve is worth keeping.
  return isAny(type) && !type.aliasSymbol ? undefined : { type, isDeep: true };
}

/** What the compiler infers from this node is true. */
export function isExact({ context, prove }: Inquiry, node: ts.Node): boolean {
  const [proof, inferred] = [prove(node), inferredTypeOf(context, node)];
  return isAny(inferred) || (!!proof?.isDeep && context.checker.isTypeAssignableTo(proof.type, inferred));
}

/** Someone wrote its type down, or a compiler holds it to the one that it has. */
export function isDeclared(context: FileContext, node: ts.Node): boolean {
  if (!isInProject(context, node) || isFileChecked(context, node.getSourceFile())) return true;
  if (ts.isFunctionLike(node)) return !!(node.type ?? ts.getJSDocReturnType(node) ?? ts.getJSDocType(node));
  return ts.isJSDocPropertyLikeTag(node) || !!((node as ts.HasType).type ?? ts.getJSDocType(node));
}

export function either({ context }: Inquiry, proofs: readonly (Proof | undefined)[]): Proof | undefined {
  if (proofs.length === 0 || !proofs.every((proof) => proof !== undefined)) return undefined;
  const type = (context.checker as TypeMaker).getUnionType(proofs.map((proof) => proof.type));
  return { type, isDeep: proofs.every(({ isDeep }) => isDeep) };
}

/** What a variable or property holds at `at`, given all that is ever stored in it. Narrowing counts if the guess was right. */
export function held(
  inquiry: Inquiry,
  values: readonly (Proof | undefined)[],
  guess: ts.Type,
  at: ts.Type,
): Proof | undefined {
  const { context } = inquiry;
  const { checker } = context;
  const all = either(inquiry, values);
  if (!all) return undefined;
  const present = checker.getNonNullableType(all.type);
  const isShapeless =
    !isPrimitive(context, present) &&
    present.isUnion() &&
    !present.types.every((type) => checker.isArrayType(type));
  if (!isAny(at) && !isShapeless && checker.isTypeAssignableTo(all.type, guess)) return { ...all, type: at };
  const type = checker.getBaseTypeOfLiteralType(all.type);
  const isUnset = !isAny(at) && mayBe(context, at, Null | Undefined);
  return { ...all, type: isUnset ? checker.getNullableType(type, Undefined) : type };
}

/** What a write to a variable or a property stores. */
export function proveWrite({ context, prove }: Inquiry, target: ts.Node): Proof | undefined {
  const [value, writer] = [storedBy(target), writerOf(target)];
  if (value) return prove(value);
  const number = { type: context.checker.getNumberType(), isDeep: true };
  if (writer && isIncrementOrDecrement(writer)) return number;
  if (!writer || !ts.isBinaryExpression(writer) || writer.left !== target) return undefined;
  return writer.operatorToken.kind === ts.SyntaxKind.PlusEqualsToken ? prove(writer) : number;
}
