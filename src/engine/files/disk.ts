import fs from "node:fs";
import { decode } from "./encoding";

export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(file: string): boolean {
  return statOf(file)?.isFile() ?? false;
}

export function isFolder(file: string): boolean {
  return statOf(file)?.isDirectory() ?? false;
}

/** For files that need not exist. */
export function readIfPossible(file: string): string | undefined {
  try {
    return isFile(file) ? decode(fs.readFileSync(file)).text : undefined;
  } catch {
    return undefined;
  }
}

/** Computes once for each key. */
export function cached<Value>(compute: (key: string) => Value): (key: string) => Value {
  const values = new Map<string, Value>();
  return (key) => {
    if (!values.has(key)) values.set(key, compute(key));
    return values.get(key) as Value;
  };
}
