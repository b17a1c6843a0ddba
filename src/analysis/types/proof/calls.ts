import { ts } from "ts-morph";
import { keyOf, writesOfMember } from "../../project/members";
import { enclosingFunction, findAll, hasModifier, isAccess } from "../../syntax";
import { isNamed } from "../../syntax/expressions";
import { inferredTypeOf, isAny, isPrimitive, membersOf } from "../compiler";
import { either, held, type Inquiry, isDeclared, isExact, type Proof, trusted } from "./proof";

export function proveCall(inquiry: Inquiry, call: ts.CallExpression | ts.NewExpression): Proof | undefined {
  const { context, prove } = inquiry;
  const { checker } = context;
  const target = call.expression;
  if (isNamed(target, "require") || target.kind === ts.SyntaxKind.ImportKeyword)
    return trusted(context, call);
  const callee = prove(target);
  if (!callee) return undefined;
  const inferred = inferredTypeOf(context, call);
  const hasExactInput = (): boolean =>
    callee.isDeep && (call.arguments ?? []).every((each) => isExact(inquiry, each));
  if (ts.isNewExpression(call)) {
    const isGeneric = (inferred as Partial<ts.TypeReference>).target?.typeParameters?.length;
    return isAny(inferred) ? undefined : { type: inferred, isDeep: !isGeneric || hasExactInput() };
  }
  // A union's own signature names the declaration of only one of its members.
  const signaturesOf = (type: ts.Type): ts.Signature[] =>
    membersOf(context, checker.getNonNullableType(type)).flatMap((member) => member.getCallSignatures());
  const signatures = signaturesOf(callee.type);
  const declarations = signatures.flatMap(({ declaration }) =>
    declaration && !ts.isJSDocSignature(declaration) ? declaration : [],
  );
  if (declarations.length === 0) return undefined;
  if (!declarations.every((node) => isDeclared(context, node))) {
    const owner = isAccess(target) ? prove(target.expression) : undefined;
    const others = owner
      ? writesOfMember(context, owner.type, keyOf(target) ?? "", ({ kind }) => kind !== "patch")
      : [];
    const bodies = new Set([...declarations, ...others.map(({ value }) => value)]);
    const results = [...bodies].map((body) =>
      body && ts.isFunctionLike(body) ? proveResult(inquiry, body) : undefined,
    );
    return held(inquiry, results, inferred, inferred);
  }
  const written = declarations.map(
    (node) => checker.getSignatureFromDeclaration(node)?.getReturnType() ?? checker.getAnyType(),
  );
  const isConcrete = (type: ts.Type): boolean =>
    isPrimitive(context, type.getNumberIndexType() ?? type) &&
    !(type.getNumberIndexType() ?? type).isTypeParameter();
  // The compiler has no answer where it took the receiver for something else.
  const assumed = signaturesOf(inferredTypeOf(context, target));
  const isInformed =
    !isAny(inferred) &&
    signatures.some((each) => assumed.includes(each)) &&
    signatures.every(({ declaration }) => assumed.some((each) => each.declaration === declaration));
  if (written.every(isConcrete))
    return isInformed
      ? trusted(context, call)
      : either(
          inquiry,
          written.map((type) => ({ type, isDeep: true })),
        );
  const isPlain = callee.isDeep && signatures.every(({ typeParameters }) => !typeParameters);
  if (isInformed && (isPlain || hasExactInput())) return trusted(context, call);
  const givesItself =
    isAccess(target) && declarations.every(({ type }) => type?.kind === ts.SyntaxKind.ThisType);
  const receiver = givesItself ? prove(target.expression) : undefined;
  if (receiver) return { ...receiver, isDeep: false };
  const [first] = written;
  const isObject =
    first &&
    written.every((type) => type.flags & ts.TypeFlags.Object && type.getSymbol() === first.getSymbol());
  return isObject ? { type: isInformed ? inferred : first, isDeep: false } : undefined;
}

/** What a function with no declared result gives. */
export function proveResult(inquiry: Inquiry, fn: ts.SignatureDeclaration): Proof | undefined {
  const { context, prove } = inquiry;
  const type = context.checker.getSignatureFromDeclaration(fn)?.getReturnType();
  if (!type || !("body" in fn) || !fn.body) return undefined;
  if (isDeclared(context, fn)) return { type, isDeep: true };
  if (hasModifier(fn, ts.SyntaxKind.AsyncKeyword) || fn.asteriskToken) return { type, isDeep: false };
  const results = ts.isBlock(fn.body)
    ? findAll(fn.body, ts.isReturnStatement).flatMap(
        (exit) => (enclosingFunction(exit) === fn && exit.expression) || [],
      )
    : [fn.body];
  return results.length === 0 ? { type, isDeep: true } : held(inquiry, results.map(prove), type, type);
}
