import fs from "node:fs";
import path from "node:path";
import { getLibFiles, libFolderInMemoryPath } from "@ts-morph/common";
import { ts } from "ts-morph";

const LIBS = new Map(
  getLibFiles().map(({ fileName, text }) => [`${libFolderInMemoryPath}/${fileName}`, text]),
);

/** The bundled compiler on a folder's tsconfig, set up as `tsc` does it and sharing no code with the engine. */
export class Compiler {
  readonly config: ts.ParsedCommandLine;
  readonly host: ts.CompilerHost;
  private readonly parsed = new Map<string, ts.SourceFile | undefined>();
  private last?: ts.Program;

  constructor(folder: string) {
    const json: unknown = JSON.parse(fs.readFileSync(path.join(folder, "tsconfig.json"), "utf8"));
    this.config = ts.parseJsonConfigFileContent(json, ts.sys, folder);
    this.host = Object.assign(ts.createCompilerHost(this.config.options), {
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
      getCurrentDirectory: () => folder,
      getDefaultLibLocation: () => libFolderInMemoryPath,
      readFile: (file: string) => LIBS.get(file) ?? ts.sys.readFile(file),
    });
  }

  /** The program with other texts for some files. */
  program(texts: ReadonlyMap<string, string> = new Map()): ts.Program {
    const getSourceFile: ts.CompilerHost["getSourceFile"] = (file, options) => {
      const text = texts.get(path.normalize(file));
      if (text !== undefined) return ts.createSourceFile(file, text, options);
      if (!this.parsed.has(file)) this.parsed.set(file, this.host.getSourceFile(file, options));
      return this.parsed.get(file);
    };
    return (this.last = ts.createProgram(
      this.config.fileNames,
      this.config.options,
      { ...this.host, getSourceFile },
      this.last,
    ));
  }
}

export function errorsIn(program: ts.Program, fileName: string): ts.Diagnostic[] {
  const file = program.getSourceFile(fileName);
  if (!file) throw new Error(`${fileName} is not in the program.`);
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
}

/** The errors of `after` whose code occurs more often than in `before`. Their text and place change with the code. */
export function addedErrors(before: readonly ts.Diagnostic[], after: readonly ts.Diagnostic[]): string[] {
  const count = (errors: readonly ts.Diagnostic[], code: number): number =>
    errors.filter((error) => error.code === code).length;
  const known = new Set(before.map(messageOf));
  const grown = after.filter(({ code }) => count(after, code) > count(before, code));
  const unknown = grown.filter((error) => !known.has(messageOf(error)));
  return (unknown.length > 0 ? unknown : grown).map(
    (error) => `${placeOf(error)} TS${error.code} ${messageOf(error)}`,
  );
}

function messageOf({ messageText }: ts.Diagnostic): string {
  return typeof messageText === "string" ? messageText : messageText.messageText;
}

function placeOf({ file, start = 0 }: ts.Diagnostic): string {
  return file ? `${path.basename(file.fileName)}:${file.getLineAndCharacterOfPosition(start).line + 1}` : "";
}
