import { ts } from "ts-morph";
import { labelsOf } from "../../../analysis/dispatch/chain";
import { isSameType, typeOf } from "../../../analysis/types";
import { TypeWriter } from "../../extraction/type-writer";
import { stringLiteral } from "../../print/code";
import { type Style, styleOf } from "../../print/style";
import type { Dispatch, Home, Shape } from "./table";

const LONGEST_KEY_TYPE = 60;

/** The type of the keys; for `shape.kind`, `Shape["kind"]` stays right as the union grows. */
export function keyTypeText(
  { context, chain, domain }: Dispatch,
  home: Home,
  shape: Shape,
): string | undefined {
  const write = (type: ts.Type): string | undefined => {
    const types = new TypeWriter(context, chain.first, home.host);
    const text = types.tryWrite(type);
    return types.typeParameters.length === 0 ? text : undefined;
  };
  const { checker, file } = context;
  const { key } = chain;
  const owner =
    ts.isPropertyAccessExpression(key) && !domain.type.aliasSymbol && domain.missing
      ? typeOf(context, key.expression)
      : undefined;
  if (owner && ts.isPropertyAccessExpression(key) && !(domain.type.flags & ts.TypeFlags.EnumLike)) {
    const property = checker.getPropertyOfType(owner, key.name.text);
    const isPublic = property?.declarations?.every(
      (node) => !ts.isClassLike(node.parent) && !ts.isParameter(node),
    );
    const name =
      isPublic &&
      property &&
      isSameType(context, checker.getTypeOfSymbol(property), domain.type) &&
      write(owner);
    if (name && /^[\w.]+$/.test(name)) return `${name}[${stringLiteral(key.name.text, styleOf(file))}]`;
  }
  if (shape === "record") return write(domain.type);
  const holdsLabels = labelsOf(chain).every((label) =>
    checker.isTypeAssignableTo(typeOf(context, label), domain.type),
  );
  const isOpen = domain.type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown);
  const texts =
    holdsLabels && !isOpen ? [domain.type, checker.getBaseTypeOfLiteralType(domain.type)].map(write) : [];
  return texts.find((text) => text && text.length <= LONGEST_KEY_TYPE) ?? "unknown";
}

/** The key for a member of the union that no label spells. */
export function memberKey({ context, chain }: Dispatch, member: ts.Type): string | undefined {
  const style = styleOf(context.file);
  if (!(member.flags & ts.TypeFlags.EnumLiteral)) {
    if (member.isStringLiteral()) return propertyKey(member.value, style);
    return member.isNumberLiteral() && member.value >= 0 ? String(member.value) : undefined;
  }
  const owner = member.symbol.valueDeclaration?.parent;
  const sibling = labelsOf(chain)
    .filter(ts.isPropertyAccessExpression)
    .find((label) => typeOf(context, label).symbol?.valueDeclaration?.parent === owner);
  return sibling && /^\w+$/.test(member.symbol.name)
    ? `[${sibling.expression.getText()}.${member.symbol.name}]`
    : undefined;
}

export function propertyKey(name: string, style: Style): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : stringLiteral(name, style);
}
