import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { isInFile, isInProject } from "../project/files";
import { writesOfMember } from "../project/members";
import { isLiteral } from "../syntax/expressions";
import { isBuiltInSymbol, isPrimitive } from "../types";
import type { Callee } from "./callees";
import { accessorsOf, isDecorated } from "./methods";

/** What runs when a property is read or written. */
export function accessorsRunBy(
  context: FileContext,
  owner: ts.Type,
  name: string,
  isWritten: boolean,
): Callee {
  const property = context.checker.getNonNullableType(owner).getProperty(name);
  if (isBuiltInSymbol(context, property)) return { bodies: [] };
  const declarations = property?.declarations ?? [];
  // An accessor may stand behind an interface's plain property, or override one.
  const found = accessorsOf(context, owner, name).map(({ node }) => node);
  const accessors = [...new Set([...declarations, ...found])].filter(ts.isAccessor);
  const isOpen =
    !found.every(ts.isAccessor) ||
    declarations.some((each) => !ts.isMethodDeclaration(each) && isDecorated(context, each));
  return {
    bodies: accessors.filter(
      (each) => each.body && (isWritten || ts.isGetAccessor(each)) && !givesConstant(each),
    ),
    unread: isOpen ? "value" : accessors.some((each) => !isInProject(context, each)) ? "declared" : undefined,
  };
}

function givesConstant({ body }: ts.AccessorDeclaration): boolean {
  const [first] = body?.statements ?? [];
  return !!first && ts.isReturnStatement(first) && !!first.expression && isLiteral(first.expression);
}

/** What runs when a value is turned into a string, a number or JSON. An array converts its elements. */
export function convertersOf(context: FileContext, type: ts.Type): Callee {
  const converted = context.checker.isArrayType(type) ? (type.getNumberIndexType() ?? type) : type;
  if (isPrimitive(context, converted)) return { bodies: [] };
  // Nearly any object fits an open type, so then only the file's own are taken to be behind it.
  const isOpen = !converted.getSymbol()?.valueDeclaration || isBuiltInSymbol(context, converted.getSymbol());
  const methods = ["toString", "valueOf", "toJSON", "[Symbol.toPrimitive]"].flatMap((name) => {
    const own = converted.getProperty(name);
    const declared = isBuiltInSymbol(context, own) ? [] : (own?.declarations ?? []);
    const writes = writesOfMember(
      context,
      converted,
      name,
      ({ node }) => declared.length > 0 || !isOpen || isInFile(context, node),
    );
    return [...declared, ...writes.flatMap(({ value }) => value ?? [])];
  });
  return {
    bodies: [...new Set(methods)].filter(
      (method) => ts.isFunctionLike(method) && isInProject(context, method),
    ),
    unread: methods.every((method) => isInProject(context, method)) ? undefined : "declared",
  };
}
