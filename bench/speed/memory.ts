import { once } from "node:events";
import path from "node:path";
import { CORPUS, provide } from "../support/packages";
import type { Row } from "./row";
import { Typing } from "./typing";

const SAMPLES = [100, 400, 700, 1000];
const FLAT = 1.05;

/** In megabytes. `data` leaves out the machine code that V8 keeps adding for about a thousand edits. */
interface Heap {
  readonly total: number;
  readonly data: number;
}

/** The worker's heap after a full collection, during a long spell of editing and after a long pause. */
export async function memory(): Promise<Row[]> {
  const [folder = ""] = CORPUS.filter(({ name }) => name === "prosemirror-model").map((pinned) =>
    provide(pinned),
  );
  const typing = new Typing(
    folder,
    path.join(folder, "src/mark.ts"),
    path.join(__dirname, "probed-worker.mjs"),
  );
  const channel = new BroadcastChannel("heap");
  const heapAfter = async (minutes: number): Promise<Heap> => {
    channel.postMessage(minutes);
    const [{ data }] = (await once(channel, "message")) as [MessageEvent<Heap>];
    return data;
  };

  await typing.client.listFiles();
  const empty = (await heapAfter(0)).data;
  const heaps: Heap[] = [];
  for (let step = 1; step <= Math.max(...SAMPLES); step++) {
    await typing.edit(step);
    if (SAMPLES.includes(step)) heaps.push(await heapAfter(0));
  }
  const idle = (await heapAfter(30)).data;
  channel.close();
  typing.client.dispose();

  const [first = NaN, last = NaN] = [heaps[0]?.data, heaps.at(-1)?.data];
  const series = (key: keyof Heap): string => `${heaps.map((heap) => heap[key].toFixed(1)).join(", ")} MB`;
  return [
    {
      what: `the worker's heap after ${SAMPLES.join(", ")} edits`,
      measured: `${series("data")}; with machine code, ${series("total")}`,
      reach: "flat (within 5%)",
      holds: last <= FLAT * first,
    },
    {
      what: "the worker's heap once the project is idle",
      measured: `${idle.toFixed(1)} MB; ${empty.toFixed(1)} MB before it loaded`,
      reach: "released (half of what it added, or more)",
      holds: idle - empty <= (last - empty) / 2,
    },
  ];
}
