import { ts } from "ts-morph";
import type { FileContext } from "../../../../analysis/context";
import { fixedValueOf } from "../../../../analysis/names/scope";
import { unwrap } from "../../../../analysis/syntax";
import { isAlways, membersOf, typeOf } from "../../../../analysis/types";

const { BigIntLike, BooleanLike, ESSymbolLike, NumberLike } = ts.TypeFlags;

/** The key may be a name that every object inherits, such as "constructor" or "__proto__". */
export function mayBeInherited(context: FileContext, key: ts.Expression): boolean {
  const node = unwrap(fixedValueOf(context, key) ?? key);
  const texts = ts.isTemplateExpression(node)
    ? [node.head, ...node.templateSpans.map(({ literal }) => literal)]
    : [];
  if (texts.some(({ text }) => /[^a-z_]/i.test(text))) return false;
  return membersOf(context, typeOf(context, unwrap(key))).some((type) =>
    type.isStringLiteral()
      ? type.value in Object.prototype
      : !isAlways(context, type, NumberLike | BooleanLike | BigIntLike | ESSymbolLike),
  );
}
