// The browser's lib is larger than most projects, and a run asks about few of its two thousand names.
// So each name is parsed and bound, by the compiler itself, when its declarations are first read.
import { ts } from "ts-morph";
import { addTo } from "../../analysis/project/files";

interface Chunk {
  readonly start: number;
  readonly text: string;
  /** None for the few kinds that are read at once. */
  readonly flags?: ts.SymbolFlags;
}

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };
type BoundFile = Mutable<ts.SourceFile> & { locals: ts.SymbolTable };
type Parse = (text: string) => ts.SourceFile;

const internals = ts as unknown as {
  bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void;
  objectAllocator: { getSymbolConstructor(): { prototype: object } };
};

/** A comment, a string, a brace, or the start of a declaration: enough for the bundled libs. */
const TOKEN = /\/\*[^]*?\*\/|\/\/.*|"[^"\n]*"|[{}]|\b(interface|type|declare \w+) (\w+)/g;
const FLAGS: Readonly<Record<string, ts.SymbolFlags>> = {
  interface: ts.SymbolFlags.Interface,
  type: ts.SymbolFlags.TypeAlias,
  "declare var": ts.SymbolFlags.FunctionScopedVariable,
};
const LAZY_FIELDS = ["declarations", "valueDeclaration", "members", "exports"] as const;

export function isLazyLib(fileName: string): boolean {
  return /\/lib\.(dom|webworker)\.d\.ts$/.test(fileName);
}

/** The file has a symbol for every name, but its `statements` lack those that are put off. */
export function parseLazily(text: string, parse: Parse): ts.SourceFile {
  const [head, byName] = chunksOf(text);
  const isPutOff = (chunks: readonly Chunk[]): boolean => chunks.every(({ flags }) => flags);
  const eager = [...byName.values()].filter((chunks) => !isPutOff(chunks)).flat();
  const file = bind(head, eager, parse);
  file.text = text;
  file.end = text.length;
  for (const [name, chunks] of byName) {
    if (!isPutOff(chunks)) continue;
    const flags = chunks.reduce((all, chunk) => all | (chunk.flags ?? 0), 0);
    const load = (): void => adopt(symbol, file, bind("", chunks, parse));
    const symbol = Object.assign(Object.create(UNREAD), {
      flags,
      escapedName: name,
      id: 0,
      mergeId: 0,
      load,
    });
    file.locals.set(name as ts.__String, symbol);
  }
  return file;
}

const UNREAD: object = Object.create(
  internals.objectAllocator.getSymbolConstructor().prototype,
  Object.fromEntries(
    LAZY_FIELDS.map((field) => {
      function get(this: ts.Symbol & { load(): void }): unknown {
        this.load();
        return this[field];
      }
      return [field, { get }];
    }),
  ),
);

function chunksOf(text: string): [head: string, byName: Map<string, Chunk[]>] {
  let depth = 0;
  const matches = [...text.matchAll(TOKEN)].filter(([token, kind]) => {
    depth += Number(token === "{") - Number(token === "}");
    return kind !== undefined && depth === 0;
  });
  const byName = new Map<string, Chunk[]>();
  matches.forEach(({ index: start, 1: kind = "", 2: name = "" }, position) =>
    addTo(byName, name, { start, text: text.slice(start, matches[position + 1]?.index), flags: FLAGS[kind] }),
  );
  return [text.slice(0, matches[0]?.index), byName];
}

/** A file of just these statements, with the positions that they have in the whole. */
function bind(head: string, chunks: readonly Chunk[], parse: Parse): BoundFile {
  const file = parse(head + chunks.map(({ text }) => text).join(""));
  internals.bindSourceFile(file, { target: file.languageVersion });
  let from = head.length;
  chunks.forEach(({ start, text }, index) => {
    const moveRange = (range: ts.TextRange): void => {
      range.pos = Math.max(range.pos, from) + start - from;
      range.end += start - from;
    };
    const moveList = (list: ts.NodeArray<ts.Node>): void => {
      moveRange(list);
      list.forEach(move);
    };
    const move = (node: ts.Node): void => {
      moveRange(node);
      ts.forEachChild(node, move, moveList);
    };
    file.statements.slice(index, index + 1).forEach(move);
    from += text.length;
  });
  return file as BoundFile;
}

/** Makes what was bound in `part` belong to the symbol and the file that the checker already knows. */
function adopt(symbol: ts.Symbol, file: ts.SourceFile, part: BoundFile): void {
  const bound = part.locals.get(symbol.escapedName);
  for (const field of LAZY_FIELDS)
    Object.defineProperty(symbol, field, { value: bound?.[field], writable: true });
  part.statements.forEach((statement) => Object.assign(statement, { parent: file }));
  for (const declaration of symbol.declarations ?? []) {
    Object.assign(declaration, { symbol });
    ts.forEachChild(declaration, ({ symbol: member }: ts.Node & { symbol?: { parent?: ts.Symbol } }) => {
      if (member && member.parent === bound) member.parent = symbol;
    });
  }
}
