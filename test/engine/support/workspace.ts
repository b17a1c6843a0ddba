import path from "node:path";
import { applyEdits } from "../../../src/data/edits";
import type { Language } from "../../../src/data/engine-api";
import type { FindingKind } from "../../../src/data/rules";
import type { Settings } from "../../../src/data/settings";
import { Engine } from "../../../src/engine";
import { type Files, STRICT_TSCONFIG, writeFiles } from "../../support/write-files";
import { scratchFolders } from "./scratch";
import { TOY_GLOBALS, toyFinder } from "./toy-rules";

export const PROJECT = { "tsconfig.json": STRICT_TSCONFIG, "toys.d.ts": TOY_GLOBALS };

export function tsconfig(compilerOptions: object, rest: object = {}) {
  return JSON.stringify({ compilerOptions: { lib: ["es2020"], ...compilerOptions }, ...rest });
}

/** Call inside `describe`: gives a maker of folders with an engine that runs the toy rules on them. */
export function toyWorkspaces() {
  const scratch = scratchFolders();
  return (files: Files, settings: Settings = {}) => {
    const root = scratch(files);
    const engine = new Engine({ finders: [toyFinder] });
    engine.configure([{ path: root, settings }], {});
    const at = (name: string) => path.join(root, name);
    return {
      root,
      engine,
      at,
      /** The messages of the reported findings. */
      messages: (name: string) => engine.scan(at(name)).findings.map(({ message }) => message),
      listed: () => engine.listFiles().map((file) => path.relative(root, file).replaceAll(path.sep, "/")),
      open(name: string, text: string) {
        engine.setDocument({
          path: at(name),
          onDisk: true,
          language: path.extname(name).slice(1) as Language,
          text,
        });
      },
      change(changed: Files) {
        writeFiles(root, changed);
        engine.filesChanged(Object.keys(changed).map(at));
      },
      fix(name: string, rules: FindingKind[] = []) {
        const result = engine.fix([at(name)], rules)[0]!;
        return { ...result, text: applyEdits(result.before, result.edits) };
      },
    };
  };
}
