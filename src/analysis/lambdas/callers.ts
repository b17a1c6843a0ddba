import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { occurrencesIn } from "../names/scope";
import { isFunctionBoundary, isLoop, type Lambda } from "../syntax";
import { genericCalleeOf, isJavaScript, isTypeChecked } from "../types";
import type { Role } from "./roles";

/** A listener is known by its identity, so where each pass makes a new one, the next pass must too. */
export function mayBeShared(lambda: Lambda, role: Role): boolean {
  return (
    role.kind !== "handler" ||
    !ts.findAncestor(lambda.parent, (node) => isFunctionBoundary(node) || isLoop(node))
  );
}

/** In the options of a generic call, a function with written types would change what the other options infer. */
export function callInferringFrom(
  context: FileContext,
  lambda: Lambda,
): ts.CallExpression | ts.NewExpression | undefined {
  if (!isTypeChecked(context) || !ts.isPropertyAssignment(lambda.parent)) return undefined;
  const call = ts.findAncestor(
    lambda.parent,
    (node) => !ts.isPropertyAssignment(node) && !ts.isObjectLiteralExpression(node),
  );
  if (!call || !ts.isCallOrNewExpression(call) || call.typeArguments) return undefined;
  return lambda.parameters.some(({ type }) => !type) && genericCalleeOf(context, call) ? call : undefined;
}

/** Under `isolatedDeclarations`, the type of an export is read off this lambda's own annotations. */
export function typesAnExport({ program }: FileContext, lambda: Lambda): boolean {
  if (!program.getCompilerOptions().isolatedDeclarations) return false;
  const holder = ts.findAncestor(
    lambda.parent,
    (node) => !ts.isPropertyAssignment(node) && !ts.isObjectLiteralExpression(node),
  );
  if (!holder || ts.isExportAssignment(holder)) return true;
  const isExported = ts.isVariableDeclaration(holder) && ts.isSourceFile(holder.parent.parent.parent);
  return (isExported || ts.isPropertyDeclaration(holder)) && !(holder as ts.VariableDeclaration).type;
}

/** A pattern or a default does work even where its names go unused. */
export function usedParameters(context: FileContext, lambda: Lambda): ts.ParameterDeclaration[] {
  return lambda.parameters.filter(
    ({ name, initializer }) =>
      name.getText() !== "this" &&
      (!ts.isIdentifier(name) || !!initializer || occurrencesIn(context, name, lambda).length > 1),
  );
}

/** A comment in front of the lambda gives it types, which only another lambda can take over. */
export function hasJsDoc(lambda: Lambda): boolean {
  const file = lambda.getSourceFile();
  return (
    isJavaScript(file) && /@(param|returns?|type)\b/.test(file.text.slice(lambda.pos, lambda.getStart()))
  );
}
