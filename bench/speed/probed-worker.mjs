// The product's worker, with a side channel that reports its live heap and can put its clock forward.
import { createRequire } from "node:module";
import { setImmediate as nextTurn } from "node:timers/promises";
import v8 from "node:v8";
import vm from "node:vm";

v8.setFlagsFromString("--expose-gc");
const collectGarbage = vm.runInNewContext("gc");

const { now } = Date;
const { setInterval } = globalThis;
const timers = [];
let skipped = 0;
Date.now = () => now() + skipped;
globalThis.setInterval = (tick, milliseconds) => {
  timers.push(tick);
  return setInterval(tick, milliseconds);
};

const channel = new BroadcastChannel("heap");
channel.onmessage = async ({ data: minutes }) => {
  skipped += minutes * 60_000;
  timers.forEach((tick) => tick());
  await nextTurn();
  collectGarbage();
  const total = v8.getHeapStatistics().used_heap_size / 2 ** 20;
  channel.postMessage({ total, data: total - v8.getHeapCodeStatistics().code_and_metadata_size / 2 ** 20 });
};

createRequire(import.meta.url)("../../dist/worker.js");
