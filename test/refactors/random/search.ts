import { type Program, programOf } from "./grammar";
import type { Recipe } from "./grammar/draw";
import { type Fault, type Outcome, SET_UPS, tryAll } from "./trial";

const BATCH = 100;

/** Tries distinct programs in batches, for as long as the caller asks for more. */
export function* search(seed: string, fixed?: Recipe["fixed"]): Generator<Outcome & { setUp: string }> {
  const met = new Set<string>();
  for (let batch = 0; ; batch++) {
    const setUp = Object.keys(SET_UPS)[batch % 3];
    const programs = Array.from({ length: BATCH }, (_, at) =>
      programOf({ seed: `${seed}.${batch * BATCH + at}`, simplified: [], fixed }),
    ).filter((program) => !met.has(textOf(program)) && met.add(textOf(program)));
    yield* tryAll(programs, setUp).map((outcome) => ({ ...outcome, setUp }));
  }
}

/** The fault in words, for the simplest program that still shows it. */
export function reportOf(program: Program, fault: Fault, setUp: string): string {
  const isAlike = ({ kind, id }: Fault) => kind === fault.kind && id === fault.id;
  const simpler = (places: readonly string[]) =>
    programOf({ ...program.recipe, simplified: [...program.recipe.simplified, ...places] });
  const failing = (programs: Program[]) =>
    tryAll(programs, setUp).map((outcome) => outcome.faults.find(isAlike));
  const alone = failing(program.places.map((place) => simpler([place])));
  const needless = program.places.filter((_, at) => alone[at]);
  // What is needless alone may not be so together, so the longest run of them that still fails is taken.
  const runs = needless.map((_, at) => simpler(needless.slice(0, at + 1)));
  const faults = failing(runs);
  const longest = faults.findLastIndex(Boolean);
  if (longest >= 0) return reportOf(runs[longest], faults[longest], setUp);
  return `${fault.kind}: ${fault.id} (${program.dialect}, ${setUp}, seed ${program.recipe.seed})\n${textOf(program)}\n=> ${fault.detail}`;
}

function textOf({ files, dialect }: Program) {
  return Object.entries(files)
    .map(([name, text]) => `// ${name}, ${dialect}\n${text}`)
    .join("\n");
}
