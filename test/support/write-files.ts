import fs from "node:fs";
import path from "node:path";

/** Text by relative path. */
export type Files = Record<string, string>;

export const STRICT_TSCONFIG = JSON.stringify({
  compilerOptions: { target: "es2023", lib: ["es2023"], module: "preserve", strict: true, types: [] },
});

export function writeFiles(folder: string, files: Files) {
  for (const [name, text] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }
}
