import { applyEdits } from "../data/edits";
import { counted } from "../data/prose";
import type { FixReport } from "../data/engine-api";
import type { Edit } from "../data/finding";
import type { EngineClient } from "../engine/client";
import { causeOf } from "../engine/files/errors";
import { languageOf } from "../engine/files/paths";
import { saveText } from "../engine/files/save";
import { composeEdits } from "../engine/fixes/compose";
import type { Call } from "./arguments";
import type { Batch } from "./batch";
import { folderToApplyIn, patchOf } from "./patch";
import { printable, shown } from "./terminal";

interface Change {
  readonly before: string;
  readonly edits: readonly Edit[];
  readonly applied: number;
}

/** A rewrite can sharpen an inferred type, and so make a loop in a file already passed safe. */
const MAX_ROUNDS = 5;
/** Enough to share the cost of a program, and few enough to show progress. */
const FILES_AT_ONCE = 100;

export async function fix(engine: EngineClient, batch: Batch, call: Call): Promise<void> {
  const paths = await engine.listFiles();
  const changes = new Map<string, Change>();
  const dropped = new Map<string, readonly string[]>();
  /** For each file that is still in the run, how many writes there had been when it was last analysed. */
  const seenAt = new Map<string, number>();
  let writes = 0;
  const take = ({ path, before, edits, applied, dropped: messages }: FixReport): void => {
    dropped.set(path, messages);
    if (edits.length === 0) return;
    const after = applyEdits(before, edits);
    if (!commit(engine, batch, call, { path, before, after })) return void seenAt.delete(path);
    const earlier = changes.get(path) ?? { before, edits: [], applied: 0 };
    const composed = composeEdits(
      earlier.before,
      earlier.edits,
      edits.map((edit) => [edit]),
    );
    changes.set(path, { before: earlier.before, edits: composed, applied: earlier.applied + applied });
    writes++;
  };

  const ask = (some: readonly string[]): Promise<FixReport[]> => engine.fix(some, call.rules);
  let pending = paths;
  for (let round = 0; round < MAX_ROUNDS && pending.length > 0; round++) {
    pending.forEach((path) => seenAt.delete(path));
    batch.terminal.startProgress(round === 0 ? "Fixing" : "Confirming", pending.length);
    for (let start = 0; start < pending.length; start += FILES_AT_ONCE) {
      const some = pending.slice(start, start + FILES_AT_ONCE);
      const reports = batch.take(await batch.attempt(some, ask));
      reports.forEach(({ path }) => seenAt.set(path, writes));
      reports.forEach(take);
      batch.terminal.step(some.length);
    }
    batch.terminal.endProgress();
    pending = paths.filter((path) => (seenAt.get(path) ?? writes) < writes);
  }
  dropped.forEach((messages, path) =>
    messages.forEach((message) => batch.terminal.warn(`${shown(path)}: ${message}`)),
  );
  report(batch, changes, call);
}

function commit(
  engine: EngineClient,
  batch: Batch,
  { dryRun }: Call,
  { path, before, after }: { path: string; before: string; after: string },
): boolean {
  if (dryRun) {
    void engine.setDocument({ path, onDisk: true, language: languageOf(path) ?? "ts", text: after });
    return true;
  }
  try {
    saveText(path, before, after);
  } catch (error) {
    batch.fail(
      path,
      (error as NodeJS.ErrnoException).code ? `it cannot be written (${causeOf(error)})` : causeOf(error),
    );
    return false;
  }
  void engine.filesChanged([path]);
  return true;
}

function report(batch: Batch, changes: ReadonlyMap<string, Change>, { dryRun }: Call): void {
  const total = [...changes.values()].reduce((sum, { applied }) => sum + applied, 0);
  const extent = `${counted(total, "loop")} in ${counted(changes.size, "file")}`;
  if (dryRun) {
    const folder = folderToApplyIn([...changes.keys()]);
    changes.forEach(({ before, edits }, path) => process.stdout.write(patchOf(folder, path, before, edits)));
    const where = shown(folder) === "." ? "" : ` Apply the patch in ${shown(folder)}/.`;
    return batch.terminal.warn(total === 0 ? "Nothing to rewrite." : `Would rewrite ${extent}.${where}`);
  }
  const lines = [...changes].map(([path, { applied }]) => `${shown(path)}: ${counted(applied, "loop")}\n`);
  process.stdout.write(
    printable(`${lines.join("")}${total === 0 ? "Nothing to rewrite." : `Rewrote ${extent}.`}\n`),
  );
}
