import path from "node:path";
import { ts } from "ts-morph";
import { keyOf } from "../files/paths";
import { isChecked, usersOf } from "./users";

/** Unknown, doubled or early names, and writes to a constant: errors in any JavaScript, whatever its types. */
const BINDING_ERRORS = new Set([2300, 2304, 2448, 2451, 2552, 2588, 18004]);

interface Internals {
  readonly bindDiagnostics: readonly ts.Diagnostic[];
}

export interface NewError {
  readonly fileName: string;
  readonly message: string;
}

/** The first compile error that `after` adds to a changed file, or to a file that uses its declarations. */
export function newError(
  before: ts.Program,
  after: ts.Program,
  changed: string,
  pulse: () => void,
): NewError | undefined {
  const errorIn = (fileName: string): NewError | undefined => {
    pulse();
    const message = newErrorIn(before, after, fileName);
    return message === undefined ? undefined : { fileName, message };
  };
  const own = errorIn(changed);
  if (own) return own;
  for (const { fileName } of usersOf(before, after, changed)) {
    const error = errorIn(fileName);
    if (error) return error;
  }
  return undefined;
}

/** The end of a sentence about a rewrite in the file `home`. */
export function describeError({ fileName, message }: NewError, home: string): string {
  const where = keyOf(fileName) === keyOf(home) ? "" : ` to ${path.basename(fileName)}`;
  return `would add a compile error${where}: ${message}`;
}

function newErrorIn(before: ts.Program, after: ts.Program, fileName: string): string | undefined {
  if (!after.getSourceFile(fileName)) return "the file would pass a limit on size or nesting";
  const errors = errorsOf(after, fileName);
  // Most files have no error at all, which spares checking the old text.
  if (errors.length === 0) return undefined;
  const known = errorsOf(before, fileName).map(identityOf);
  const isKnown = (error: ts.Diagnostic): boolean => {
    const index = known.indexOf(identityOf(error));
    return index >= 0 && known.splice(index, 1).length > 0;
  };
  const fresh = errors.find((error) => !isKnown(error));
  return fresh && headOf(fresh);
}

function errorsOf(program: ts.Program, fileName: string): ts.Diagnostic[] {
  const file = program.getSourceFile(fileName) as (ts.SourceFile & Internals) | undefined;
  if (!file) return [];
  const { isolatedDeclarations, declaration, composite } = program.getCompilerOptions();
  const hasTypes = isChecked(program, file);
  // An inferred type that a declaration file cannot name is an error only where one is written.
  const isDeclared = hasTypes && (isolatedDeclarations || declaration || composite);
  return [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
    ...(hasTypes ? [] : [...file.bindDiagnostics, ...bindingErrorsOf(program, file)]),
    ...(isDeclared ? program.getDeclarationDiagnostics(file) : []),
  ].filter(({ category }) => category === ts.DiagnosticCategory.Error);
}

/** The checker finds these in unchecked JavaScript too, but the program does not pass them on. */
function bindingErrorsOf(program: ts.Program, file: ts.SourceFile): ts.Diagnostic[] {
  const checker = program.getTypeChecker() as ts.TypeChecker & {
    getDiagnostics(file: ts.SourceFile): ts.Diagnostic[];
  };
  return checker.getDiagnostics(file).filter(({ code }) => BINDING_ERRORS.has(code));
}

function headOf({ messageText }: ts.Diagnostic): string {
  return typeof messageText === "string" ? messageText : messageText.messageText;
}

/** A union's members print in the order that the checker first met them, which differs between programs. */
function identityOf(error: ts.Diagnostic): string {
  return `${error.code} ${headOf(error).match(/\w+/g)?.sort().join(" ")}`;
}
