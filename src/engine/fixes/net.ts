import { ts } from "ts-morph";

/** Unknown, doubled or early names, and writes to a constant: errors in any JavaScript, whatever its types. */
const BINDING_ERRORS = new Set([2300, 2304, 2448, 2451, 2552, 2588, 18004]);

interface Internals {
  readonly checkJsDirective?: { readonly enabled: boolean };
  readonly bindDiagnostics: readonly ts.Diagnostic[];
}

/** The first compile error that a file has in `after` and did not have in `before`. */
export function newError(before: ts.Program, after: ts.Program, fileName: string): string | undefined {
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
  const { checkJs, isolatedDeclarations } = program.getCompilerOptions();
  const isChecked =
    file.checkJsDirective?.enabled ?? (checkJs || !(file.flags & ts.NodeFlags.JavaScriptFile));
  return [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
    ...(isChecked ? [] : [...file.bindDiagnostics, ...bindingErrorsOf(program, file)]),
    ...(isChecked && isolatedDeclarations ? program.getDeclarationDiagnostics(file) : []),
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
