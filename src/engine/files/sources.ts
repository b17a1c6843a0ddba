import fs from "node:fs";
import path from "node:path";
import type { Language, OpenDocument } from "../../data/engine-api";
import { statOf } from "./disk";
import { type Script, scriptOf } from "./embedded";
import { decode } from "./encoding";
import { causeOf } from "./errors";
import { looksMinified, nestingFault, sizeFault } from "./limits";
import { isDeclarationFile, keyOf, languageOf, withSlashes } from "./paths";

/** One version of a file's text. */
export interface Source extends Script {
  readonly text: string;
  /** Tells whether the file on disk is still the one that was read. Open documents have none. */
  readonly stamp?: string;
}

export interface Unreadable {
  readonly fault: string;
}

/** A folder that is on no disk. */
const UNTITLED = `${withSlashes(path.resolve("/"))}no-raw-loops-untitled/`;

export function isUntitled(fileName: string): boolean {
  return fileName.startsWith(UNTITLED);
}

/** The text of every file: that of its open document, or else that on disk. */
export class Sources {
  private readonly documents = new Map<string, OpenDocument>();
  private readonly untitledNames = new Map<string, string>();

  /** The compiler's name for a path that the editor or the command line gave. */
  fileNameOf(file: string): string {
    return this.untitledNames.get(file) ?? withSlashes(path.resolve(file));
  }

  open(document: OpenDocument): void {
    if (!document.onDisk) {
      const name = Buffer.from(document.path).toString("hex");
      this.untitledNames.set(document.path, `${UNTITLED}${name}.${document.language}`);
    }
    this.documents.set(keyOf(this.fileNameOf(document.path)), document);
  }

  close(file: string): void {
    this.documents.delete(keyOf(this.fileNameOf(file)));
    this.untitledNames.delete(file);
  }

  documentOf(fileName: string): OpenDocument | undefined {
    return this.documents.get(keyOf(fileName));
  }

  languageOf(fileName: string): Language | undefined {
    return languageOf(fileName) ?? this.documentOf(fileName)?.language;
  }

  read(fileName: string): Source | Unreadable {
    const document = this.documentOf(fileName);
    if (document) return this.withText(fileName, document.text);
    try {
      const stat = fs.statSync(fileName);
      const fault = stat.isFile() ? sizeFault(stat.size, isDeclarationFile(fileName)) : "it is not a file";
      if (fault) return { fault };
      const source = this.withText(fileName, decode(fs.readFileSync(fileName)).text);
      return "fault" in source ? source : { ...source, stamp: stampOf(stat) };
    } catch (error) {
      return { fault: `it cannot be read (${causeOf(error)})` };
    }
  }

  /** The source that a file would be with this text. */
  withText(fileName: string, text: string): Source | Unreadable {
    const isDeclaration = isDeclarationFile(fileName);
    const tooLarge = sizeFault(text.length, isDeclaration);
    if (tooLarge) return { fault: tooLarge };
    const script = scriptOf(text, this.languageOf(fileName) ?? "ts");
    const tooDeep = isDeclaration ? undefined : nestingFault(script.code);
    return tooDeep ? { fault: tooDeep } : { ...script, text };
  }

  isCurrent(fileName: string, source: Source): boolean {
    const document = this.documentOf(fileName);
    if (document) return document.text === source.text;
    if (source.stamp !== undefined && source.stamp === stampOf(statOf(fileName))) return true;
    const fresh = this.read(fileName);
    return "text" in fresh && fresh.text === source.text;
  }
}

export function isMinified(fileName: string, source: Source): boolean {
  return source.language === "js" && (/[.-]min\.[cm]?js$/.test(fileName) || looksMinified(source.code));
}

function stampOf(stat: fs.Stats | undefined): string | undefined {
  return stat && `${stat.ino} ${stat.size} ${stat.mtimeMs} ${stat.ctimeMs}`;
}
