import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { decode, encode } from "./encoding";

const CHANGED = "it changed while it was being fixed";
/** On Windows a rename fails with one of these for as long as a virus scanner or an indexer has either file open. */
const HELD = new Set(["EPERM", "EACCES", "EBUSY"]);
const PAUSES_MS = [10, 20, 50, 100, 200, 400, 600, 600];

/**
 * Replaces a file's text in one step, keeping its encoding, mode, owner and the links to it.
 * Throws, and leaves the file as it is, unless it still holds `before` just before that step.
 */
export function saveText(file: string, before: string, after: string): void {
  const target = fs.realpathSync(file);
  const stat = fs.statSync(target);
  // Renaming over a read-only file would succeed, so the permission is checked here.
  if ((stat.mode & 0o222) === 0) throw new Error("it is read-only");
  fs.accessSync(target, fs.constants.W_OK);

  const original = fs.readFileSync(target);
  const { text, encoding } = decode(original);
  if (text !== before) throw new Error(CHANGED);
  const bytes = encode(after, encoding);
  if (!bytes) throw new Error("the rewrite has a character that the file's code page may lack");

  const temporary = path.join(path.dirname(target), `.no-raw-loops-${randomUUID()}.tmp`);
  try {
    writeLike(temporary, bytes, stat);
    onceReleased(() => {
      if (!fs.readFileSync(target).equals(original)) throw new Error(CHANGED);
      fs.renameSync(temporary, target);
    });
  } catch (error) {
    onceReleased(() => fs.rmSync(temporary, { force: true }));
    throw error;
  }
}

function onceReleased(step: () => void, [pause, ...later] = PAUSES_MS): void {
  try {
    step();
  } catch (error) {
    if (pause === undefined || !HELD.has((error as NodeJS.ErrnoException).code ?? "")) throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    onceReleased(step, later);
  }
}

function writeLike(file: string, bytes: Buffer, model: fs.Stats): void {
  const descriptor = fs.openSync(file, "wx", 0o600);
  try {
    fs.writeFileSync(descriptor, bytes);
    keepOwner(descriptor, model);
    fs.fchmodSync(descriptor, model.mode);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function keepOwner(descriptor: number, { uid, gid }: fs.Stats): void {
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    // Only a privileged user may give a file away; for anyone else it becomes theirs, as with any editor.
  }
}
