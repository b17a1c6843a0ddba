import { createRequire } from "node:module";
import path from "node:path";
import { type ParseError, parse as parseJsonc } from "jsonc-parser";
import { ts } from "ts-morph";
import { unwrap } from "../../analysis/syntax";
import { readIfPossible } from "../files/disk";
import { libraries } from "./libraries";

/** Marks an object that has more in it than could be read. It survives a spread. */
export const PARTIAL = Symbol("partial");

const UNREAD = { [PARTIAL]: true };
const MAX_DEPTH = 20;

/** The value of a config file in any of its formats. Code is never run: only what it spells out is read. */
export function readConfig(file: string, depth = 0): unknown {
  const text = readIfPossible(file);
  if (text === undefined) return UNREAD;
  const extension = path.extname(file);
  if (/^\.[cm]?[jt]s$/.test(extension))
    return exportOf(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true), depth);
  if (extension === ".toml") return libraries().parseToml(text);
  if (extension === ".json5") return libraries().json5.parse(text);
  if (!extension.startsWith(".json")) return libraries().parseYaml(text, { logLevel: "error" });
  const errors: ParseError[] = [];
  const value: unknown = parseJsonc(text, errors, { allowTrailingComma: true });
  if (errors.length > 0) throw new Error("it is not valid JSON");
  return value;
}

/** A config that another names, by its path or by its package. */
export function readNamedConfig(specifier: string, from: string, depth = 0): unknown {
  try {
    return depth > MAX_DEPTH ? UNREAD : readConfig(createRequire(from).resolve(specifier), depth + 1);
  } catch {
    return UNREAD;
  }
}

function exportOf(file: ts.SourceFile, depth: number): unknown {
  const exported = file.statements.flatMap((statement) => {
    if (ts.isExportAssignment(statement)) return statement.expression;
    const assignment = ts.isExpressionStatement(statement) ? statement.expression : statement;
    const isExport = ts.isBinaryExpression(assignment) && assignment.left.getText() === "module.exports";
    return isExport ? assignment.right : [];
  });
  return exported[0] ? valueOf(exported[0], depth) : UNREAD;
}

function valueOf(expression: ts.Expression, depth: number): unknown {
  const node = unwrap(expression);
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
  if (node.kind === ts.SyntaxKind.FalseKeyword) return false;
  if (ts.isArrayLiteralExpression(node))
    return node.elements.flatMap((element) =>
      ts.isSpreadElement(element) ? valueOf(element.expression, depth) : [valueOf(element, depth)],
    );
  if (ts.isObjectLiteralExpression(node))
    return Object.assign({}, ...node.properties.map((property) => fieldsFrom(property, depth)));
  if (ts.isIdentifier(node) && depth <= MAX_DEPTH) return valueNamed(node, depth + 1);
  const [argument] = ts.isCallExpression(node) ? node.arguments : [];
  const callee = ts.isCallExpression(node) ? node.expression.getText() : "";
  if (argument && callee === "defineConfig") return valueOf(argument, depth);
  return argument && callee === "require" ? imported(argument, depth) : UNREAD;
}

function fieldsFrom(property: ts.ObjectLiteralElementLike, depth: number): unknown {
  if (ts.isSpreadAssignment(property)) return valueOf(property.expression, depth);
  if (ts.isShorthandPropertyAssignment(property))
    return { [property.name.text]: valueOf(property.name, depth) };
  if (!ts.isPropertyAssignment(property) || ts.isComputedPropertyName(property.name)) return UNREAD;
  return { [property.name.text]: valueOf(property.initializer, depth) };
}

function valueNamed(name: ts.Identifier, depth: number): unknown {
  for (const statement of name.getSourceFile().statements) {
    if (ts.isImportDeclaration(statement) && statement.importClause?.name?.text === name.text)
      return imported(statement.moduleSpecifier, depth);
    const declarations = ts.isVariableStatement(statement)
      ? statement.declarationList.declarations
      : undefined;
    const value = declarations?.find((each) => each.name.getText() === name.text)?.initializer;
    if (value) return valueOf(value, depth);
  }
  return UNREAD;
}

function imported(specifier: ts.Expression, depth: number): unknown {
  if (!ts.isStringLiteralLike(specifier)) return UNREAD;
  return readNamedConfig(specifier.text, specifier.getSourceFile().fileName, depth);
}
