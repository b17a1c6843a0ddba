import type { Idiom } from "../../../analysis/syntax/idioms";
import { isLambda } from "../../../analysis/syntax";
import { exitsOf } from "../../../analysis/syntax/control-flow";
import { con, neutral, pro, type Remark } from "../../../data/explanation";
import { code, counted } from "../../../data/prose";
import { idiomsOf } from "./reading";
import type { Shape, Step } from "./shape";
import { callbacksOf, namesOf, quotedList, SEARCHES, stepAmong, verbFor, type Judge } from "./weighing";
import type { Write } from "./writes";

export const state: Judge = ({ shape, current }) => {
  const names = shape.writes.map(({ name }) => name);
  const gone = current.writes.filter(({ name }) => !names.includes(name));
  const withFate = (fate: Fate) =>
    gone.filter((write) => fateOf(write, shape) === fate).map(({ name }) => name);
  const [removed, built, written] = [withFate("removed"), withFate("built"), withFate("written once")];
  const hiding = shape.loop || stepAmong(shape, "forEach", "reduce", "reduceRight") ? [] : callbacksOf(shape);
  const remarks = [
    removed.length > 0 && pro(`Removes the mutable ${quotedList(removed)}`),
    built.length > 0 && pro(`${quotedList(built)} ${verbFor(built, "is", "are")} never seen half built`),
    written.length > 0 && pro(`Changes ${quotedList(written)} in one step`),
    names.length > 0 &&
      (hiding.length > 0
        ? con(`A callback changes ${quotedList(names)}, which no reader expects of ${namesOf(hiding)}`)
        : con(`Changes ${quotedList(names)} as it goes`)),
  ];
  return remarks.some(Boolean) ? remarks : [pro("Assigns no variable as it goes")];
};

type Fate = "removed" | "built" | "written once";

/** What a version makes of a variable that the code now changes for each element. */
function fateOf({ name, reassigns }: Write, { declared, locals, mentioned }: Shape): Fate {
  const declaration = declared.get(name);
  if (declaration) return declaration === "const" && reassigns ? "removed" : "built";
  return mentioned.has(name) && !locals.includes(name) ? "written once" : "removed";
}

export const exits: Judge = ({ shape }) => {
  if (shape.loop) {
    const used = shape.loop.exits.map(({ kind }) => kind).filter((kind) => kind !== "continue");
    return used.length > 0
      ? [pro(`Its ${quotedList(used)} ${verbFor(used, "works", "work")} as written, in plain sight`)]
      : [pro("`break`, `return` and, in an async function, `await` all work in the body")];
  }
  const search = stepAmong(shape, ...SEARCHES);
  const eager = search
    ? shape.steps.slice(0, shape.steps.indexOf(search)).filter((step) => !step.isLazy)
    : [];
  const visit = stepAmong(shape, "forEach");
  const runs = verbFor(
    eager.map((step) => step.algorithm),
    "runs",
    "run",
  );
  return [
    search && pro(`${code(search.algorithm)} stops by itself once it has its answer`),
    eager.length > 0 && con(`${namesOf(eager)} ${runs} over every element before the search starts`),
    visit && hasReturn(visit) && con("`return` here means `continue`"),
    callbacksOf(shape).length > 0
      ? con(`${search ? "An" : "No `break`, and an"} \`await\` in a callback would not be waited for`)
      : con("No place for a `break` or an `await`"),
  ];
};

function hasReturn({ callback }: Step): boolean {
  const body = callback && isLambda(callback.node) ? callback.node.body : undefined;
  return body !== undefined && exitsOf(body).some(({ kind }) => kind === "return");
}

export const passes: Judge = ({ shape, all }) => {
  const fewestInner = Math.min(...all.map(({ innerArrays }) => innerArrays));
  const costOf = (each: Shape) => each.passes + each.temporaries + Number(each.innerArrays > fewestInner);
  const costs = all.map(costOf);
  const tone = new Set(costs).size === 1 ? neutral : costOf(shape) === Math.min(...costs) ? pro : con;
  const count = `${shape.steps.some((step) => step.isLazy) ? "Lazy: " : ""}${counted(shape.passes, "pass", "passes")}`;
  const arrays = shape.temporaries > 0 ? counted(shape.temporaries, "temporary array") : "no temporary array";
  const perElement =
    shape.temporaries > 0 ? `${arrays} and more for each element` : "a temporary array for each element";
  return [
    tone(`${count}, ${shape.innerArrays > fewestInner ? perElement : arrays}`),
    shape.spreadsInto !== undefined &&
      con(`Spreading into ${code(shape.spreadsInto)} overflows the stack on a very long array`),
  ];
};

/** The edition that brought each idiom, where that is later than for-of and arrow functions. */
const EDITIONS: Partial<Record<Idiom, number>> = {
  includes: 2016,
  "Object.values": 2017,
  "Object.entries": 2017,
  flat: 2019,
  flatMap: 2019,
  "Object.fromEntries": 2019,
  findLast: 2023,
  findLastIndex: 2023,
  toReversed: 2023,
  "Object.groupBy": 2024,
  "Map.groupBy": 2024,
};

export const language: Judge = ({ shape }): Remark[] => {
  if (shape.usesIteratorHelpers) return [con("Iterator helpers need ES2025 at run time")];
  const idioms = idiomsOf(shape);
  const edition = Math.max(0, ...idioms.map((idiom) => EDITIONS[idiom] ?? 0));
  const newest = idioms.filter((idiom) => EDITIONS[idiom] === edition);
  return edition > 0
    ? [con(`${quotedList(newest)} ${verbFor(newest, "needs", "need")} ES${edition} at run time`)]
    : [pro("This way of writing it needs nothing past ES2015")];
};
