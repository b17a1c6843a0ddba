import path from "node:path";
import type { Language } from "../../data/engine-api";

export const CASE_SENSITIVE = process.platform !== "win32" && process.platform !== "darwin";

/** Inside the engine paths have forward slashes, as the compiler's do. */
export function withSlashes(file: string): string {
  return path.sep === "/" ? file : file.replaceAll(path.sep, "/");
}

/** The same string for every spelling of one path. */
export function keyOf(file: string): string {
  return CASE_SENSITIVE ? file : withSlashes(file).toLowerCase();
}

export function join(folder: string, name: string): string {
  return folder.endsWith("/") ? folder + name : `${folder}/${name}`;
}

export function relativeTo(folder: string, file: string): string {
  return file.slice(folder.length).replace(/^\//, "");
}

export function isWithin(folder: string, file: string): boolean {
  return keyOf(file) === keyOf(folder) || keyOf(file).startsWith(keyOf(join(folder, "")));
}

/** The folders that hold `file`, nearest first. */
export function foldersAbove(file: string): string[] {
  const parent = path.dirname(file);
  return parent === file ? [] : [parent, ...foldersAbove(parent)];
}

/** Like `foldersAbove`, but an installed package does not belong to the project that installed it. */
export function ownFoldersAbove(file: string): string[] {
  const folders = foldersAbove(file);
  const boundary = folders.findIndex((folder) => path.basename(folder) === "node_modules");
  return boundary < 0 ? folders : folders.slice(0, boundary);
}

export function isInstalled(file: string): boolean {
  return /\/node_modules(\/|$)/.test(file);
}

export function isDeclarationFile(file: string): boolean {
  return /\.d\.([cm]?ts|[^./]+\.ts)$/i.test(file);
}

export function languageOf(file: string): Language | undefined {
  return /\.(?:[cm]?([jt]s)|([jt]sx|vue|svelte))$/i.exec(file)?.slice(1).find(Boolean)?.toLowerCase() as
    Language | undefined;
}
