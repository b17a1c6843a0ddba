// Runs the engine's worker with the bytecode of an earlier run, which spares compiling the compiler.
// The cache lies beside the code, so it is trusted no more than the code is, and goes when that is removed.
import { isAscii } from "node:buffer";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import v8 from "node:v8";
import { Script } from "node:vm";
import { parentPort } from "node:worker_threads";
import type { Request } from "../engine/client/protocol";

// In a run of seconds, V8's full inlining takes longer to compile than it saves, on cores that the work needs.
v8.setFlagsFromString("--max-inlined-bytecode-size-cumulative=120");
// A long run would drop the bytecode of the start, and so leave it out of the cache.
v8.setFlagsFromString("--no-flush-bytecode");

const code = path.join(__dirname, "worker.js");
const cache = path.join(__dirname, "worker.cache");

/** V8 checks its own version and flags, but of the source only the length. */
const { size, mtimeMs } = fs.statSync(code);
const stamp = Buffer.from(`${process.version} ${process.arch} ${size} ${mtimeMs}\n`);

function readCache(): { requests: number; bytecode: Buffer } | undefined {
  try {
    const bytes = fs.readFileSync(cache);
    if (!bytes.subarray(0, stamp.length).equals(stamp)) return undefined;
    return { requests: bytes.readUInt32LE(stamp.length), bytecode: bytes.subarray(stamp.length + 4) };
  } catch {
    return undefined;
  }
}

function writeCache(requests: number): void {
  const temporary = `${cache}.${process.pid}`;
  try {
    fs.accessSync(__dirname, fs.constants.W_OK);
    const count = Buffer.alloc(4);
    count.writeUInt32LE(requests);
    fs.writeFileSync(temporary, Buffer.concat([stamp, count, script.createCachedData()]), { flush: true });
    fs.renameSync(temporary, cache);
  } catch {
    // An installation that cannot be written to just starts more slowly.
    if (fs.existsSync(temporary)) fs.rmSync(temporary);
  }
}

/** Read into its wrapper, and decoded as Latin-1 where that is the same, so that megabytes are not copied about. */
function wrappedCode(): string {
  const [head, tail] = ["(function (exports, require, module, __filename, __dirname) {", "\n})"];
  const bytes = Buffer.allocUnsafe(head.length + size + tail.length);
  const descriptor = fs.openSync(code, "r");
  const end = bytes.write(head) + fs.readSync(descriptor, bytes, head.length, size, 0);
  fs.closeSync(descriptor);
  const wrapped = bytes.subarray(0, end + bytes.write(tail, end));
  return wrapped.toString(isAscii(wrapped) ? "latin1" : "utf8");
}

/** With how many requests the run that left its bytecode had. */
function compile(): { script: Script; known: number } {
  const saved = readCache();
  const script = new Script(wrappedCode(), { filename: code, cachedData: saved?.bytecode });
  return { script, known: saved && !script.cachedDataRejected ? saved.requests : 0 };
}

const { script, known } = compile();
const loaded = { exports: {} };
script.runInThisContext()(loaded.exports, createRequire(code), loaded, code, __dirname);

// The cache holds only the functions that have run, so a much longer run replaces it.
let requests = 0;
parentPort?.on(
  "message",
  ({ args: [first] = [] }: Partial<Request>) => (requests += Array.isArray(first) ? first.length : 1),
);
process.on("exit", () => {
  if (requests > 4 * known) writeCache(requests);
});
