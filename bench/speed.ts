import os from "node:os";
import { parseArgs } from "node:util";
import { ts } from "ts-morph";
import { afterAnEdit } from "./speed/edit";
import { inTheEditor } from "./speed/editor";
import { memory } from "./speed/memory";
import { monorepo } from "./speed/monorepo";
import type { Options, Row } from "./speed/row";
import { dryRun, scaling } from "./speed/scaling";
import { wholeProject } from "./speed/whole-project";
import { table } from "./support/table";

const PARTS: Record<string, (options: Options) => Row[] | Promise<Row[]>> = {
  check: wholeProject,
  edit: afterAnEdit,
  monorepo,
  "dry-run": dryRun,
  editor: inTheEditor,
  scaling,
  memory,
};

const HELP = `npm run bench -- [${Object.keys(PARTS).join("|")}]... [--package NAME]... [--runs N]

With no part named, all of them run. --package narrows check and edit; --runs (3) is how often
each command is timed, and a third as often for monorepo and dry-run.`;

async function main(): Promise<boolean> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      package: { type: "string", multiple: true },
      runs: { type: "string", default: "3" },
      help: { type: "boolean" },
    },
  });
  if (values.help || !positionals.every((name) => name in PARTS)) {
    console.log(HELP);
    return values.help ?? false;
  }
  const machine = `${os.cpus()[0]?.model}, ${os.availableParallelism()} cores, load ${os.loadavg()[0]?.toFixed(1)} at the start`;
  console.log(`${machine}; Node ${process.versions.node}; bundled TypeScript ${ts.version}\n`);

  const rows: Row[] = [];
  for (const [name, part] of Object.entries(PARTS)) {
    if (positionals.length > 0 && !positionals.includes(name)) continue;
    const start = performance.now();
    rows.push(...(await part({ runs: Number(values.runs), packages: values.package })));
    console.error(`${name} took ${((performance.now() - start) / 1000).toFixed(0)} s`);
  }
  const cells = rows.map(({ what, measured, reach, holds }) => [what, measured, reach, holds ? "yes" : "no"]);
  console.log(table([["what", "measured", "goal", "met"], ...cells]));
  return rows.every(({ holds }) => holds);
}

void main().then((allHold) => (process.exitCode = allHold ? 0 : 1));
