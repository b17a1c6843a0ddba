import { usesOf, type Idiom } from "../../../analysis/syntax/idioms";
import { con, neutral, pro } from "../../../data/explanation";
import { code, counted, listed } from "../../../data/prose";
import type { Shape } from "./shape";
import { callbacksOf, namesOf, quotedList, stepAmong, verbFor, type Judge } from "./weighing";

/** Steps that only move data into or out of another form, and so say nothing of the purpose. */
const PLUMBING: readonly Idiom[] = ["forEach", "reduce", "reduceRight", "toArray", "Object.assign"];

export const intent: Judge = ({ shape, purpose, all }) => {
  const named = shape.steps.map(({ algorithm }) => algorithm).filter((name) => !PLUMBING.includes(name));
  const fold = stepAmong(shape, "reduce", "reduceRight");
  const isHandWritten = shape.loop !== undefined || stepAmong(shape, "forEach") !== undefined;
  const replacesCounter = shape.loop?.form === "for-of" && all.some(({ counter }) => counter !== undefined);
  return [
    named.length > 0 && pro(`${quotedList(named)} ${verbFor(named, "names", "name")} what is done`),
    fold && pro(`${code(fold.algorithm)} says at once that one value comes out`),
    fold && con("What kind of fold it is shows only in the callback"),
    shape.steps.length === 0 && !shape.loop && pro("Says that all the elements are taken, and no more"),
    replacesCounter && pro("The header says “each element”, with no counter to check"),
    isHandWritten &&
      named.length === 0 &&
      purpose !== undefined &&
      con(`Only the body shows that this is ${purpose}`),
    shape.counter !== undefined && con(`The counter ${code(shape.counter)} says how to walk, not what for`),
    !purpose && stepAmong(shape, "forEach") && pro("`forEach` promises to reach every element"),
    !purpose &&
      named.length === 0 &&
      shape.loop &&
      neutral("Whether it reaches every element shows only in the body"),
  ];
};

export const locality: Judge = ({ shape, all }) => {
  const callbacks = callbacksOf(shape).length;
  const isSplitSomewhere = all.some((other) => callbacksOf(other).length > 1);
  const outliving = shape.writes.map(({ name }) => name).filter((name) => name !== shape.counter);
  const isOneBody = shape.loop ?? stepAmong(shape, "forEach") ?? (callbacks === 1 && isSplitSomewhere);
  return [
    callbacks > 1 && con(`Splits the work over ${callbacks} callbacks, which cannot share a local`),
    callbacks <= 1 && isOneBody && pro("All the work on an element is in one place"),
    outliving.length > 0
      ? con(
          `${quotedList(outliving)} ${verbFor(outliving, "is", "are")} set up in one place and changed in another`,
        )
      : !shape.loop &&
        !stepAmong(shape, "forEach") &&
        pro(
          shape.declared.size > 1
            ? "Each result is made in one expression"
            : "One expression holds the whole computation",
        ),
  ];
};

/** What a reader may stumble over. An algorithm that is not listed is everyday JavaScript. */
const STUMBLING_BLOCKS: Partial<Record<Idiom, string>> = {
  reduce: "many readers must trace it by hand",
  reduceRight: "it is rare, and many readers must trace it by hand",
  flatMap: "it is less widely known than `map`",
  flat: "its depth of one is easy to forget",
  findLast: "it is recent, and not everyone has met it",
  findLastIndex: "it is recent, and not everyone has met it",
  toReversed: "it is recent, and not everyone has met it",
  fill: "not everyone knows that all slots share the one value",
  "Array.from": "its second argument, a map, is less widely known",
  "Object.fromEntries": "the reader must see the pairs as keys and values",
  "Object.groupBy": "it is recent, and its result has no prototype",
  "Map.groupBy": "it is recent, and not everyone has met it",
};

export const familiarity: Judge = ({ shape }) => {
  const steps = shape.steps.filter(({ algorithm, callback }) => algorithm !== "Array.from" || callback);
  const unusual = new Set(steps.map(({ algorithm }) => algorithm).filter((name) => STUMBLING_BLOCKS[name]));
  const lazy = shape.steps.filter((step) => step.isLazy);
  const cons = [
    ...Array.from(unusual, (name) => con(`${code(name)}: ${STUMBLING_BLOCKS[name]}`)),
    ...(lazy.length > 0 ? [con(`On an iterator, ${namesOf(lazy)} may be mistaken for the array's`)] : []),
    ...(callbacksOf(shape, "bound").length > 0 ? [con("Few use `bind` to fix an argument")] : []),
    ...(shape.loop?.form === "for-in" ? [con("for-in is easily misread as for-of")] : []),
  ];
  return cons.length > 0
    ? cons
    : [pro(shape.loop ? "Readers of any language know a loop" : "Everyday JavaScript")];
};

export const nesting: Judge = ({ shape, current, all }) => {
  const depths = all.map((each) => each.nesting);
  const [least, most] = [Math.min(...depths), Math.max(...depths)];
  if (least === most) return [neutral(`Nesting ${least}`)];
  const tone =
    shape.nesting === most ? con : shape.nesting === least || shape.nesting < current.nesting ? pro : neutral;
  const before =
    shape === current ? "" : shape.nesting === current.nesting ? "stays " : `${current.nesting} to `;
  return [tone(`Nesting ${before}${shape.nesting}`)];
};

/** A smaller difference in length than this share is not worth a plus or a minus. */
const NOTICEABLE = 0.15;

export const boilerplate: Judge = ({ shape, all }) => {
  const isShorter = (a: Shape, b: Shape) => a.characters < b.characters * (1 - NOTICEABLE);
  const size = `${counted(shape.lines, "line")}, ${shape.characters} non-blank characters`;
  const isLong = all.some((rival) => isShorter(rival, shape));
  const isShort = all.some((rival) => isShorter(shape, rival));
  const tone = isLong === isShort ? neutral : isLong ? con : pro;
  return [
    tone(size),
    shape.counter !== undefined && con(`${code(shape.counter)} must start, stop and step right`),
  ];
};

const LOOP_NAMES: Partial<Record<Idiom, string>> = {
  "for-of": "for-of",
  "for-in": "for-in",
  for: "`for (;;)`",
};
/** An idiom is out of place once the one that it competes with is this many times as common. */
const OUTNUMBERED = 5;

export function idiomsOf(shape: Shape): Idiom[] {
  const bound = callbacksOf(shape, "bound").length > 0 ? (["bind"] as const) : [];
  return [
    ...new Set([
      ...(shape.loop ? [shape.loop.form] : []),
      ...shape.steps.map((step) => step.algorithm),
      ...bound,
    ]),
  ];
}

export const consistency: Judge = ({ context, shape, current, all }) => {
  const elsewhere = (idiom: Idiom) => usesOf(context, idiom) - Number(idiomsOf(current).includes(idiom));
  const nameOf = (idiom: Idiom) => LOOP_NAMES[idiom] ?? code(idiom);
  const tally = (idioms: readonly Idiom[]) =>
    listed(idioms.map((idiom) => `${elsewhere(idiom)} ${nameOf(idiom)}`));
  const own = idiomsOf(shape);
  if (all.flatMap(idiomsOf).every((idiom) => elsewhere(idiom) === 0)) {
    return [neutral("This project has no other code of these kinds")];
  }
  if (own.length === 0) return [neutral("Uses no loop and no algorithm to count")];
  const unused = own.filter((idiom) => elsewhere(idiom) === 0);
  if (unused.length > 0) return [con(`This project has no other ${listed(unused.map(nameOf), "or")}`)];
  // Only the ways to visit each element do the same job; a rare `find` is no sign that it is unwelcome.
  const visits = (idiom: Idiom) => idiom === "forEach" || idiom === "while" || idiom in LOOP_NAMES;
  const isOutnumberedBy = (rival: Idiom) =>
    visits(rival) && own.some((idiom) => visits(idiom) && elsewhere(rival) >= OUTNUMBERED * elsewhere(idiom));
  const rival = all.flatMap(idiomsOf).find(isOutnumberedBy);
  return rival
    ? [con(`Elsewhere this project has ${tally([rival])} and only ${tally(own.filter(visits))}`)]
    : [pro(`Elsewhere this project has ${tally(own)}`)];
};
