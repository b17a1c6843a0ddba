import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { type Files, writeFiles } from "../../support/write-files";

/** Call inside `describe`: gives a maker of folders that are removed after each test. */
export function scratchFolders() {
  const folders: string[] = [];
  afterEach(() => folders.splice(0).forEach((folder) => fs.rmSync(folder, { recursive: true })));
  return (files: Files) => {
    const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "no-raw-loops é ")));
    folders.push(folder);
    writeFiles(folder, files);
    return folder;
  };
}
