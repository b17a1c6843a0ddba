import type { Tables } from "./draw";

const twice = (body: string) =>
  ["left", "right"].map((name) => `function ${name}(x: T, wanted: number) {\n${body}\n}\n`).join("");

/** Two functions that differ only in a few draws. */
export const TWINS: Tables = {
  twins: ["$pairOfFunctions --- return Array.from(items, (x) => [left(x, wanted), right(x, wanted)]);"],
  pairOfFunctions: [
    "try {\nconsole.log('start', $effect1(N), wanted);\nconsole.log('saved', $differing, x);\n} catch {\nconsole.log('failed', x, wanted);\n}",
    "const own = $effect1(N);\nif (own > wanted) return $differing;\nconsole.log('small', own, wanted);\nconsole.log('end', x, own + 1);\nreturn own + $differing;",
    "let sum = 0;\nwhile (sum < 3) {\nsum++;\nconsole.log('round', sum, $differing);\n}\nconsole.log('end', x, $effect1(sum));\nreturn sum * wanted;",
  ].map(twice),
  differing: [
    "1",
    "2",
    "wanted",
    "ticks",
    "twin.n",
    "meter.level",
    "$effect(N)",
    "double(N)",
    "meter.read(N)",
  ],
};
