import { ts } from "ts-morph";
import { storeNames } from "../../../analysis/hosts/component";

/*
 * What a component declares without saying so in a script. It is written after the end of the file's text,
 * where no offset changes and no edit is allowed.
 */

const HOLDER = "__TypeParameters";

/** `generic="T extends Row"` in Vue, and `generics` in Svelte. */
export function typeParametersCode(parameters: string): string {
  const code = `\ntype ${HOLDER}<${parameters}> = unknown;`;
  // Half-typed ones would be reported as a syntax error on a line that the file does not have.
  const { parseDiagnostics } = parse(code) as ts.SourceFile & { parseDiagnostics: unknown[] };
  return parseDiagnostics.length === 0 ? code : "";
}

/**
 * No syntax gives a file type parameters, but the binder declares them wherever it meets them.
 * An alias of the constraint would not do: a `Row` is no `T`.
 */
export function liftTypeParameters(file: ts.SourceFile): void {
  const last = file.statements.at(-1);
  if (!last || !ts.isTypeAliasDeclaration(last) || last.name.text !== HOLDER) return;
  // The checker expects a statement above every type, and this kind opens no scope.
  const holders = (last.typeParameters ?? []).map((parameter) =>
    ts.setTextRange(ts.factory.createExpressionStatement(parameter as ts.Node as ts.Expression), parameter),
  );
  const statements = [...file.statements.slice(0, -1), ...holders];
  const { pos, end } = file.statements;
  Object.assign(file, { statements: ts.setTextRange(ts.factory.createNodeArray(statements), { pos, end }) });
}

/** A variable for each `$store`, typed as what the store hands its subscribers. */
export function storesCode(code: string, isTypeScript: boolean): string {
  if (!/\$[\w\P{ASCII}]/u.test(code)) return "";
  const declarations = [...storeNames(parse(code))].map((name) => {
    const type = `NonNullable<typeof ${name.slice(1)}> extends { subscribe(run: (value: infer V) => any, ...more: any): any } ? V | Extract<typeof ${name.slice(1)}, null | undefined> : any`;
    return isTypeScript ? `\ndeclare let ${name}: ${type};` : `\n/** @type {${type}} */ var ${name};`;
  });
  return declarations.join("");
}

function parse(code: string): ts.SourceFile {
  return ts.createSourceFile("component.ts", code, ts.ScriptTarget.Latest, true);
}
