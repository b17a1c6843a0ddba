import { ts } from "ts-morph";
import { createContext, type FileContext, memoize } from "../context";
import { nodesOfKind } from "../syntax";

/** For facts that rest on types and hold whichever file asks. */
export function memoizeInProgram<Key, Fact>(
  compute: (context: FileContext, key: Key) => Fact,
): (context: FileContext, key: Key) => Fact {
  const factsIn = memoize<ts.Program, Map<Key, Fact>>(() => new Map());
  return (context, key) => {
    const facts = factsIn(context.program);
    const known = facts.get(key);
    if (known !== undefined || facts.has(key)) return known as Fact;
    const fact = compute(context, key);
    facts.set(key, fact);
    return fact;
  };
}

/** For one fact about the whole program. */
export function oncePerProgram<Fact>(
  compute: (context: FileContext) => Fact,
): (context: FileContext) => Fact {
  const remembered = memoizeInProgram<undefined, Fact>(compute);
  return (context) => remembered(context, undefined);
}

/** The files whose code is the user's own: neither declarations nor dependencies. */
export const projectFiles = oncePerProgram((context): readonly ts.SourceFile[] =>
  context.program.getSourceFiles().filter((file) => isInProject(context, file)),
);

export function isInProject(context: FileContext, node: ts.Node): boolean {
  const file = node.getSourceFile();
  // A package of the same workspace is found through `node_modules` too, but under its real path.
  const isDependency =
    context.program.isSourceFileFromExternalLibrary(file) && file.fileName.includes("/node_modules/");
  return !file.isDeclarationFile && !isDependency;
}

/** Positions mean nothing across files, so ask this before comparing two nodes or marking one. */
export function isInFile({ file }: FileContext, node: ts.Node): boolean {
  return node.getSourceFile() === file;
}

const contextOfFile = memoizeInProgram(({ program, installedTypeScript }, file: ts.SourceFile) =>
  createContext(program, file, { installedTypeScript, embedded: /\.(vue|svelte)\b/.test(file.fileName) }),
);

/** The context of the file that holds `node`. */
export function contextFor(context: FileContext, node: ts.Node): FileContext {
  const file = node.getSourceFile();
  return file === context.file ? context : contextOfFile(context, file);
}

/** The project's files that may hold a name, a keyword or any other text, found without walking any. */
export function filesMentioning(context: FileContext, text: string): readonly ts.SourceFile[] {
  const isName =
    /^#?[\w$-]+$/.test(text) && !/^(extends|implements|class|new|this|super|import|export)$/.test(text);
  return isName ? filesWithKey(context, text) : filesHolding(context, text);
}

/** The same for the key of a member, which may be any text; a computed one is in brackets. */
export function filesWithKey(context: FileContext, key: string): readonly ts.SourceFile[] {
  return key.startsWith("[") ? filesHolding(context, key) : (filesByName(context).get(key) ?? []);
}

const filesHolding = memoizeInProgram((context, text: string) =>
  projectFiles(context).filter((file) => file.text.includes(text)),
);

const filesByName = oncePerProgram((context) => {
  const index = new Map<string, ts.SourceFile[]>();
  for (const file of projectFiles(context)) for (const name of namesOf(file)) addTo(index, name, file);
  return index;
});

/** The parser's own table of a file's names, and the quoted words that may be keys. */
const namesOf = memoize((file: ts.SourceFile): string[] => {
  const { identifiers } = file as ts.SourceFile & { identifiers: ReadonlyMap<string, string> };
  const quoted = Array.from(file.text.matchAll(/[,[]\s*["'`]([^\s"'`]+)["'`]/g), ([, word = ""]) => word);
  return [...identifiers.keys(), ...new Set(quoted.filter((word) => !identifiers.has(word)))];
});

const wordsIn = memoize((file: ts.SourceFile) => {
  const index = new Map<string, ts.MemberName[]>();
  for (const kind of [ts.SyntaxKind.Identifier, ts.SyntaxKind.PrivateIdentifier] as const) {
    for (const word of nodesOfKind<ts.MemberName>(file, kind)) addTo(index, word.text, word);
  }
  return index;
});

/** Every identifier of the project with this spelling, whether it names a variable or a member. */
export function wordsNamed(context: FileContext, name: string): ts.MemberName[] {
  return filesMentioning(context, name).flatMap((file) => wordsIn(file).get(name) ?? []);
}

export function addTo<Key, Value>(index: Map<Key, Value[]>, key: Key, value: Value): void {
  const known = index.get(key);
  if (known) known.push(value);
  else index.set(key, [value]);
}
