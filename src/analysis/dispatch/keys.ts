import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { effectsOfEvaluating, knownEffect } from "../effects";
import { declarationOf, fixedValueOf, isFixed } from "../names/scope";
import { enclosingFunction, quoted, unwrap } from "../syntax";
import { booleanOf, isLiteral, isNamed, isNull, isUndefined, numberOf, rootOf } from "../syntax/expressions";
import { isSteady } from "../timing/steadiness";
import { globalNameOf, isAlways, isAny, isTypeChecked, membersOf, typeOf } from "../types";
import { type Chain, labelsOf } from "./chain";

const { TypeFlags } = ts;

/** What the types say of a chain's key. */
export interface Domain {
  /** With a type parameter read as its constraint. */
  readonly type: ts.Type;
  /** For a closed union, its members that no branch names. */
  readonly missing?: readonly ts.Type[];
  /** A closed union of names or numbers, which stay apart as the keys of an object. */
  readonly fitsRecord: boolean;
}

/** A text that two constants share exactly when they are `===`. */
function identityOfType(type: ts.Type): string | undefined {
  if (type.isStringLiteral() || type.isNumberLiteral()) return `${typeof type.value} ${type.value}`;
  if (type.flags & TypeFlags.UniqueESSymbol) return `symbol ${(type as ts.UniqueESSymbolType).escapedName}`;
  if (type.flags & TypeFlags.Null) return "null";
  return type.flags & TypeFlags.Undefined ? "undefined" : undefined;
}

function identityOf(context: FileContext, label: ts.Expression): string | undefined {
  const node = unwrap(label);
  if (ts.isStringLiteralLike(node)) return `string ${node.text}`;
  if (numberOf(node) !== undefined) return `number ${numberOf(node)}`;
  if (isNull(node) || isUndefined(node)) return isNull(node) ? "null" : "undefined";
  if (ts.isBigIntLiteral(node)) return `bigint ${BigInt(node.text.slice(0, -1))}`;
  if (isLiteral(node)) return node.getText();
  const byType = identityOfType(typeOf(context, node));
  if (byType) return byType;
  const member = context.checker.getSymbolAtLocation(node)?.valueDeclaration;
  const value = member && ts.isPropertyAssignment(member) ? member.initializer : fixedValueOf(context, node);
  if (value && isLiteral(value)) return identityOf(context, value);
  // Each class, function and object literal is equal to itself alone.
  const made = value && unwrap(value);
  const isUnique = made
    ? ts.isObjectLiteralExpression(made) || ts.isNewExpression(made) || /^Symbol\(/.test(made.getText())
    : !!member &&
      (ts.isClassLike(member) || ts.isFunctionDeclaration(member) || !!globalNameOf(context, node));
  return isUnique && isSteady(context, node, node) ? `object ${node.getText()}` : undefined;
}

/** The labels are constants of the program, and not, say, the parameters of the function. */
export function hasConstantLabels(context: FileContext, chain: Chain): boolean {
  return labelsOf(chain).every((label) => {
    const root = rootOf(label);
    if (isLiteral(label) || !ts.isIdentifier(root) || isNamed(root, "NaN")) return true;
    const declaration = declarationOf(context, root);
    const isTopLevel = !!declaration && ts.isSourceFile(enclosingFunction(declaration));
    const value = fixedValueOf(context, root);
    return isFixed(context, root) && (isTopLevel || (!!value && isLiteral(value)));
  });
}

export function domainOf(context: FileContext, chain: Chain): Domain {
  const { checker } = context;
  const own = typeOf(context, chain.key);
  const type =
    own.flags & TypeFlags.Instantiable
      ? (checker.getBaseConstraintOfType(own) ?? checker.getUnknownType())
      : own;
  const members = membersOf(context, type);
  const isClosed =
    isTypeChecked(context) && type.isUnion() && members.every(({ flags }) => flags & TypeFlags.Unit);
  if (!isClosed) return { type, fitsRecord: false };
  const labels = labelsOf(chain);
  const named = new Set(
    labels.map((label) => identityOfType(typeOf(context, label)) ?? String(booleanOf(label))),
  );
  const identities = members.map((member) => identityOfType(member) ?? checker.typeToString(member));
  const missing = members.filter((_, index) => !named.has(identities[index] ?? ""));
  const keys = members.map((member) =>
    member.isStringLiteral() || member.isNumberLiteral() ? String(member.value) : "__proto__",
  );
  const fitsRecord =
    !keys.includes("__proto__") &&
    new Set(keys).size === keys.length &&
    labels.length === members.length - missing.length;
  return { type, missing, fitsRecord };
}

/** A table finds a key as `===` does, but for NaN; and it holds each label once. */
export function labelConcerns(context: FileContext, chain: Chain): Concern[] {
  const seen = new Set<string>();
  const concernOf = (label: ts.Expression): Concern | never[] => {
    if (/(^|\.)NaN$/.test(unwrap(fixedValueOf(context, label) ?? label).getText()))
      return obstacle(`${quoted(label)} never matches a comparison, but a table would find it`, label);
    const identity = identityOf(context, label);
    const spelling = identity ?? label.getText();
    if (seen.has(spelling))
      return obstacle(`${quoted(label)} repeats an earlier label, so its branch never runs`, label);
    seen.add(spelling);
    return identity ? [] : caveat(`${quoted(label)} must differ from the other labels`);
  };
  const concerns = [...labelsOf(chain), ...(chain.fallback?.labels ?? [])].flatMap(concernOf);
  return [...concerns.filter(({ kind }) => kind === "obstacle"), ...concerns.slice(0, 1)];
}

/** An `if` chain evaluates its key for each test and may compare it loosely; a table does neither. */
export function keyConcerns(context: FileContext, { key, tests }: Chain): Concern[] {
  if (tests.length === 0) return [];
  const effects = effectsOfEvaluating(context, [key]);
  if (knownEffect(effects))
    return [obstacle(`each test evaluates ${quoted(key)} anew, and that has an effect`, key)];
  const once =
    effects.unread.length > 0
      ? [caveat(`${quoted(key)} must give one value and have no effect, as it will run once`)]
      : [];
  // Unchecked JavaScript's types are guesses, but what `typeof` gives is known.
  const isKnown = isTypeChecked(context) ? !isAny(typeOf(context, key)) : ts.isTypeOfExpression(unwrap(key));
  const isExact = ({ left, right, operatorToken }: ts.BinaryExpression): boolean =>
    operatorToken.kind === ts.SyntaxKind.EqualsEqualsEqualsToken ||
    (isKnown &&
      [TypeFlags.StringLike, TypeFlags.NumberLike].some((flags) =>
        [left, right].every((side) => isAlways(context, typeOf(context, side).getNonNullableType(), flags)),
      ));
  const loose = tests.filter((test) => !isExact(test));
  const [first] = loose;
  if (!first) return once;
  const nullish = loose.find(({ left, right }) =>
    [left, right].some((side) => isNull(side) || isUndefined(side)),
  );
  return !isKnown && !nullish
    ? [
        ...once,
        caveat(
          `${quoted(key)} must have the type of the labels, since a table does not convert as \`==\` does`,
        ),
      ]
    : [obstacle(`${quoted(nullish ?? first)} converts its operands, and a table does not`, nullish ?? first)];
}
