import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { mayBeWrittenBlindly } from "../../project/blind-writes";
import { keyOf, type MemberWrite, writesNamed, writesOfMember } from "../../project/members";
import { type Access, isAccess } from "../../syntax";
import { inferredTypeOf, isAlways, isAny, isPrimitive } from "../compiler";
import { proveResult } from "./calls";
import { held, type Inquiry, isDeclared, isExact, type Proof, proveWrite, trusted } from "./proof";

/** Whatever has one of these is taken for a string, unless the project gives something else such a member. */
const ONLY_OF_STRINGS =
  /^(split|substring|charAt|charCodeAt|to(Upper|Lower)Case|trim(Start|End)?|pad(Start|End))$/;

export function proveAccess(inquiry: Inquiry, access: Access): Proof | undefined {
  const { context, prove } = inquiry;
  const name = keyOf(access);
  const isOfText =
    name !== undefined && ONLY_OF_STRINGS.test(name) && writesNamed(context, name).length === 0;
  const owner =
    prove(access.expression) ??
    (isOfText ? { type: context.checker.getStringType(), isDeep: true } : undefined);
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
  const declarations = member.declarations ?? [];
  const isCallable = guess.getCallSignatures().length + guess.getConstructSignatures().length > 0;
  if (isCallable && !isAny(inferredTypeOf(context, at))) return { type: guess, isDeep: owner.isDeep };
  const inferred = isForeseen(context, guess, name, at) ? inferredTypeOf(context, at) : checker.getAnyType();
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

/** What the compiler says of a read narrows the member's true type only if it knew of all that the owner may be. */
function isForeseen(context: FileContext, type: ts.Type, name: string, at: ts.Node): boolean {
  const { checker } = context;
  const owner = inferredTypeOf(context, isAccess(at) ? at.expression : at.parent);
  const assumed = checker.getNonNullableType(owner).getProperty(name);
  return !assumed || checker.isTypeAssignableTo(type, checker.getTypeOfSymbol(assumed));
}
