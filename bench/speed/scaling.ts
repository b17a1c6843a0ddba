import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { EngineClient } from "../../src/engine/client";
import { type Files, STRICT_TSCONFIG, writeFiles } from "../../test/support/write-files";
import { CLI } from "../support/cli";
import { inTurn, usageOf } from "./command";
import { type Options, ratioOf, type Row, type Timing, timingAt, timingOf } from "./row";
import { WORKER } from "./typing";

const LOOPS = [
  (name: string) =>
    `const ${name}: string[] = [];\nfor (const user of users) {\n  if (user.age > 17) ${name}.push(user.name);\n}`,
  (name: string) =>
    `let ${name} = 0;\nfor (let i = 0; i < users.length; i++) {\n  ${name} += users[i].age;\n}`,
  (name: string) =>
    `let ${name} = false;\nfor (const user of users) {\n  if (user.name === "") {\n    ${name} = true;\n    break;\n  }\n}`,
];
const HEAD = "interface User { name: string; age: number }\ndeclare function use(value: unknown): void;\n";

const many = (count: number, make: (index: number) => string): string[] =>
  Array.from({ length: count }, (_, index) => make(index));
const loop = (index: number): string =>
  `${LOOPS[index % LOOPS.length]?.(`result${index}`)}\nuse(result${index});`;
const inFunction = (index: number, body: string): string =>
  `export function f${index}(users: User[]) {\n${body}\n}\n`;
const functions = (count: number): string =>
  HEAD + many(count, (index) => inFunction(index, loop(index))).join("");

const SHAPES: { what: string; loops: number; files: (loops: number) => Files }[] = [
  { what: "loops in one file", loops: 200, files: (loops) => ({ "a.ts": functions(loops) }) },
  {
    what: "loops in one function",
    loops: 50,
    files: (loops) => ({ "a.ts": HEAD + inFunction(0, many(loops, loop).join("\n")) }),
  },
  {
    what: "files",
    loops: 300,
    files: (loops) =>
      Object.fromEntries(many(loops / 3, (index) => `f${index}.ts`).map((name) => [name, functions(3)])),
  },
];

/** In a worker that is already warm, so that the time to start it cannot hide a bad curve. */
export async function scaling({ runs }: Options): Promise<Row[]> {
  const client = new EngineClient({ workerPath: WORKER, onLog: console.error });
  const rows: Row[] = [];
  for (const { what, loops, files } of SHAPES) {
    const timeOf = async (count: number): Promise<Timing> => {
      const times: Timing[] = [];
      for (let run = 0; run < runs; run++) times.push(await timeOfCheck(client, files(count), count));
      return timingAt(times, 0.5);
    };
    await timeOf(loops);
    const [small, large] = [await timeOf(loops), await timeOf(10 * loops)];
    rows.push({
      what: `ten times the ${what} (${loops} loops to ${10 * loops})`,
      measured: ratioOf(large, small),
      reach: "at most 12 times",
      holds: large.ms <= 12 * small.ms,
    });
  }
  client.dispose();
  return rows;
}

/** The patch must cost no more than writing the file does. */
export function dryRun({ runs }: Options): Row[] {
  const loops = 4000;
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "scaling-"));
  const fix =
    (...flags: string[]) =>
    () => {
      writeFiles(folder, { "a.ts": functions(loops), "tsconfig.json": STRICT_TSCONFIG });
      return usageOf(folder, [CLI, "fix", ...flags], new RegExp(`${loops} loops in 1 file`));
    };
  const { dry, wet } = inTurn(Math.ceil(runs / 3), { dry: fix("--dry-run"), wet: fix() });
  fs.rmSync(folder, { recursive: true });
  return [
    {
      what: `\`fix --dry-run\` on ${loops} loops in one file, against \`fix\``,
      measured: ratioOf(dry, wet),
      reach: "no slower (within 5%)",
      holds: dry.ms <= 1.05 * wet.ms,
    },
  ];
}

async function timeOfCheck(client: EngineClient, files: Files, loops: number): Promise<Timing> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "scaling-"));
  try {
    writeFiles(folder, { ...files, "tsconfig.json": STRICT_TSCONFIG });
    await client.configure([{ path: folder, settings: {} }], {});
    return await timingOf(async () => {
      const selection = { all: false, rules: ["raw-loop"] as const };
      const reports = await client.checkEach(await client.listFiles(), selection);
      const found = reports.flatMap(({ findings }) => findings).length;
      if (found !== loops) throw new Error(`${found} of ${loops} loops were found.`);
    });
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
