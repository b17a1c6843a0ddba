import { ts } from "ts-morph";
import { memoize } from "../../analysis/context";
import { isInstalled } from "../files/paths";

type File = ts.SourceFile & {
  readonly path: string;
  readonly commonJsModuleIndicator?: ts.Node;
  readonly checkJsDirective?: { readonly enabled: boolean };
};

interface Internals {
  getFileIncludeReasons(): ReadonlyMap<string, readonly { readonly file?: string }[]>;
  getSourceFileByPath(path: string): File | undefined;
  emit(
    file: ts.SourceFile,
    write: ts.WriteFileCallback,
    ...rest: [undefined, true, undefined, true]
  ): unknown;
}

/** How much code is checked that names nothing changed, and could only meet it through another file's types. */
const BYSTANDER_BYTES = 300_000;

/** The type-checked files that a file's change could break: none if its declarations are the same. */
export function usersOf(before: ts.Program, after: ts.Program, fileName: string): ts.SourceFile[] {
  const [old, file] = [before, after].map((program) => program.getSourceFile(fileName));
  if (!old || !file || outlineOf(old) === outlineOf(file)) return [];
  const reached = dependantsOf(after, file as File).filter((each) => isChecked(after, each));
  if (reached.length === 0) return [];
  const names = changedNames(declarationsOf(before, old), declarationsOf(after, file));
  if (!names) return [];
  let room = BYSTANDER_BYTES;
  return reached.filter(({ text }) => names.some((name) => text.includes(name)) || (room -= text.length) > 0);
}

export function isChecked(program: ts.Program, file: ts.SourceFile): boolean {
  const isJavaScript = (file.flags & ts.NodeFlags.JavaScriptFile) !== 0;
  return (
    (file as File).checkJsDirective?.enabled ?? (!!program.getCompilerOptions().checkJs || !isJavaScript)
  );
}

/** The text without the bodies that no other file's types can depend on. */
const outlineOf = memoize((file: ts.SourceFile): string => {
  const parts: string[] = [];
  let position = 0;
  const visit = (node: ts.Node): void => {
    const body = sealedBodyOf(node);
    if (!body) return ts.forEachChild(node, visit);
    parts.push(file.text.slice(position, body.pos));
    position = body.end;
  };
  visit(file);
  return parts.join("") + file.text.slice(position);
});

/** In JavaScript, an assignment to a property of `this` declares it. */
function sealedBodyOf(node: ts.Node): ts.Node | undefined {
  const { type, body } = node as Partial<ts.FunctionLikeDeclaration>;
  if (!ts.isFunctionLike(node) || !body) return undefined;
  return type || (ts.getJSDocReturnType(node) && !/\bthis\.\w+ *=[^=]/.test(body.getText()))
    ? body
    : undefined;
}

/** The files that import it, then those that import them, and so on. Any file can see a script's names. */
function dependantsOf(program: ts.Program, file: File): File[] {
  const internals = program as unknown as Internals;
  const isScript = !ts.isExternalModule(file) && !file.commonJsModuleIndicator;
  const reached = new Set([file, ...(isScript ? (program.getSourceFiles() as File[]) : [])]);
  for (const { path } of reached)
    for (const reason of internals.getFileIncludeReasons().get(path) ?? []) {
      const importer = reason.file === undefined ? undefined : internals.getSourceFileByPath(reason.file);
      if (importer) reached.add(importer);
    }
  return [...reached].slice(1).filter((each) => !each.isDeclarationFile && !isInstalled(each.fileName));
}

/** Its top-level declarations, as a declaration file would have them. */
function declarationsOf(program: ts.Program, file: ts.SourceFile): readonly ts.Statement[] {
  let text: string | undefined;
  const write: ts.WriteFileCallback = (name, written) => void (name.endsWith(".map") || (text = written));
  (program as unknown as Internals).emit(file, write, undefined, true, undefined, true);
  return text === undefined
    ? file.statements
    : ts.createSourceFile("emitted.d.ts", text, ts.ScriptTarget.Latest, true).statements;
}

/** The names of the declarations that differ; nothing if none does. */
function changedNames(old: readonly ts.Statement[], fresh: readonly ts.Statement[]): string[] | undefined {
  const onlyIn = (some: readonly ts.Statement[], others: readonly ts.Statement[]): ts.Statement[] => {
    const texts = new Set(others.map((statement) => statement.getText()));
    return some.filter((statement) => !texts.has(statement.getText()));
  };
  const changed = [...onlyIn(old, fresh), ...onlyIn(fresh, old)];
  if (changed.length === 0) return undefined;
  return changed
    .flatMap((each): readonly ts.Node[] =>
      ts.isVariableStatement(each) ? each.declarationList.declarations : [each],
    )
    .flatMap((declaration) => ts.getNameOfDeclaration(declaration as ts.Declaration)?.getText() ?? []);
}
