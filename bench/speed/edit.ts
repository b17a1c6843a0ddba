import path from "node:path";
import { ts } from "ts-morph";
import { Compiler } from "../support/compiler";
import { CORPUS, LARGE, provide } from "../support/packages";
import { type Options, ratioOf, type Row, stopwatch, type Timing, timingAt, timingOf } from "./row";
import { Typing } from "./typing";

const FILES: Readonly<Record<string, string>> = { webpack: "lib/Compilation.js", effect: "src/Micro.ts" };
const WARM_UP = 5;
const EDITS = 20;

/** From an edit to fresh findings, against the language service's semantic check after the same edit. */
export async function afterAnEdit({ packages }: Options): Promise<Row[]> {
  const rows: Row[] = [];
  for (const pinned of [...CORPUS, LARGE].filter(({ name }) => packages?.includes(name) ?? true)) {
    const name = FILES[pinned.name];
    if (name !== undefined) rows.push(...(await measure(provide(pinned), name)));
  }
  return rows;
}

async function measure(folder: string, name: string): Promise<Row[]> {
  const typing = new Typing(folder, path.join(folder, name));
  const semanticCheck = semanticChecker(folder, typing.file);
  const inView: Timing[] = [];
  const wholeFile: Timing[] = [];
  const compilers: Timing[] = [];
  let seen = 0;
  for (let step = 0; step < WARM_UP + EDITS; step++) {
    const read = stopwatch();
    await typing.edit(step, (findings) => {
      inView.push(read());
      seen += findings;
    });
    wholeFile.push(read());
    const { text } = typing.editAt(step);
    compilers.push(await timingOf(() => semanticCheck(text)));
  }
  typing.client.dispose();
  if (seen === 0) throw new Error(`No finding of ${name} was ever in view.`);
  const p95 = (timings: readonly Timing[]): Timing => timingAt(timings.slice(WARM_UP), 0.95);
  const [own, base] = [p95(inView), p95(compilers)];
  return [
    {
      what: `edit to the findings in view in ${path.basename(name)}, against its semantic check`,
      measured: `${ratioOf(own, base)}; whole file ${(p95(wholeFile).ms / base.ms).toFixed(2)}`,
      reach: "p95 at most 0.5",
      holds: own.ms <= 0.5 * base.ms,
    },
  ];
}

/** What an editor's TypeScript server does: it parses only the changed part, and keeps the program's structure. */
function semanticChecker(folder: string, file: string): (text: string) => void {
  const { config, host } = new Compiler(folder);
  let version = 0;
  let edited = "";
  const isEdited = (name: string): boolean => path.normalize(name) === file;
  const service = ts.createLanguageService({
    ...host,
    useCaseSensitiveFileNames: () => host.useCaseSensitiveFileNames(),
    writeFile: undefined,
    readDirectory: undefined,
    getCompilationSettings: () => config.options,
    getProjectVersion: () => String(version),
    getScriptFileNames: () => config.fileNames,
    getScriptVersion: (name) => String(isEdited(name) ? version : 0),
    getScriptSnapshot: (name) =>
      isEdited(name) ? snapshotOf(edited) : ts.ScriptSnapshot.fromString(host.readFile(name) ?? ""),
  });
  return (text) => {
    edited = text;
    version++;
    service.getSemanticDiagnostics(file);
  };
}

function snapshotOf(text: string): ts.IScriptSnapshot {
  const getChangeRange = (snapshot: ts.IScriptSnapshot): ts.TextChangeRange => {
    const old = snapshot.getText(0, snapshot.getLength());
    const room = Math.min(old.length, text.length);
    let head = 0;
    while (head < room && old[head] === text[head]) head++;
    let tail = 0;
    while (tail < room - head && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    return { span: { start: head, length: old.length - head - tail }, newLength: text.length - head - tail };
  };
  return { getText: (start, end) => text.slice(start, end), getLength: () => text.length, getChangeRange };
}
