import { ts } from "ts-morph";
import type { ScriptLanguage } from "../files/embedded";
import { linkParents, TOO_DEEP } from "../files/limits";
import { isDeclarationFile, isWithin, keyOf } from "../files/paths";
import type { Source, Sources, Unreadable } from "../files/sources";
import { isLazyLib, parseLazily } from "./lazy-lib";

const SCRIPT_KINDS: Record<ScriptLanguage, ts.ScriptKind> = {
  ts: ts.ScriptKind.TS,
  tsx: ts.ScriptKind.TSX,
  js: ts.ScriptKind.JS,
  jsx: ts.ScriptKind.JSX,
};

/** Only in JavaScript does JSDoc say anything about types, and parsing it is costly. */
const jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeInfo;

/** How a program wants a file parsed; `variant` is equal wherever the trees may be shared. */
export interface ParseRequest {
  readonly fileName: string;
  readonly variant: string;
  readonly options: ts.CreateSourceFileOptions;
}

const sourceOfFile = new WeakMap<ts.SourceFile, Source>();

/** The text that a tree was parsed from; a component's has more in it than the tree's. */
export function sourceOf(file: ts.SourceFile): Source {
  return sourceOfFile.get(file) ?? { text: file.text, code: file.text, language: "ts" };
}

/** Syntax trees, shared among programs and kept for as long as one of them lives. */
export class ParsedFiles {
  private readonly files = new Map<string, Map<string, WeakRef<ts.SourceFile>>>();
  /** Why files are missing from the programs that should hold them. */
  private readonly faults = new Map<string, string>();

  constructor(private readonly sources: Sources) {}

  get(request: ParseRequest, libText?: string): ts.SourceFile | undefined {
    const key = keyOf(request.fileName);
    const known = this.files.get(key)?.get(request.variant)?.deref();
    if (known || this.faults.has(key)) return known;
    const file =
      libText === undefined
        ? parse(request, this.sources.read(request.fileName))
        : parseLib(request, libText);
    if ("fault" in file) return void this.faults.set(key, file.fault);
    this.keep(file, request.variant);
    return file;
  }

  /** A tree for text that the file does not hold yet. */
  parseText(request: ParseRequest, text: string): ts.SourceFile | undefined {
    const file = parse(request, this.sources.withText(request.fileName, text));
    return "fault" in file ? undefined : file;
  }

  keep(file: ts.SourceFile, variant: string): void {
    const key = keyOf(file.fileName);
    this.files.set(key, (this.files.get(key) ?? new Map()).set(variant, new WeakRef(file)));
  }

  has(fileName: string): boolean {
    return this.files.has(keyOf(fileName));
  }

  hasAnyWithin(folder: string): boolean {
    return [...this.files.keys()].some((key) => isWithin(folder, key));
  }

  faultOf(fileName: string): string | undefined {
    return this.faults.get(keyOf(fileName));
  }

  /** Forgets the trees of a file whose text has changed, and tells whether there were any. */
  refresh(fileName: string): boolean {
    const key = keyOf(fileName);
    const file = [...(this.files.get(key)?.values() ?? [])].map((tree) => tree.deref()).find(Boolean);
    if (file && this.sources.isCurrent(file.fileName, sourceOf(file))) return false;
    this.files.get(key)?.clear();
    return this.faults.delete(key) || file !== undefined;
  }

  /** For changes that nobody reported, such as an install. */
  refreshAll(isLib: (fileName: string) => boolean): void {
    this.faults.clear();
    for (const [key, trees] of this.files) {
      if (!isLib(key)) this.refresh(key);
      if (trees.size === 0) this.files.delete(key);
    }
  }
}

function parseLib({ fileName, options }: ParseRequest, text: string): ts.SourceFile {
  const parseText = (code: string): ts.SourceFile =>
    ts.createSourceFile(fileName, code, { ...options, jsDocParsingMode });
  return isLazyLib(fileName) ? parseLazily(text, parseText) : parseText(text);
}

function parse({ fileName, options }: ParseRequest, source: Source | Unreadable): ts.SourceFile | Unreadable {
  if ("fault" in source) return source;
  const isDeclaration = isDeclarationFile(fileName);
  const isJson = fileName.endsWith(".json");
  const parseOptions: ts.CreateSourceFileOptions = {
    ...options,
    jsDocParsingMode,
    ...(source.finish && { setExternalModuleIndicator: source.finish }),
  };
  try {
    const kind = isJson ? ts.ScriptKind.JSON : SCRIPT_KINDS[source.language];
    const file = ts.createSourceFile(fileName, source.code, parseOptions, false, kind);
    if (!isDeclaration && !linkParents(file)) return { fault: TOO_DEEP };
    sourceOfFile.set(file, source);
    return file;
  } catch (error) {
    if (error instanceof RangeError) return { fault: TOO_DEEP };
    throw error;
  }
}
