import assert from "node:assert/strict";
import { compileErrors, examine, filesAfter, mainPath } from "../../support/examine";
import { behaviour } from "../../support/run";

const PICKY = { noUnusedLocals: true, noUnusedParameters: true, noImplicitReturns: true };
const RUNS = 24_000;
/** Chi-squared with 23 degrees of freedom passes this once in ten thousand fair trials. */
const LIMIT = 57.1;

/** A seeded generator in place of Math.random: the minimal standard one of Park and Miller. */
const SEEDED = `let seed = 20240229;\nMath.random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;\n`;

/** How often `mix` gives each order of some letters. */
function tally(code: string, letters: string, sample = {}): Record<string, number> {
  const driver = `const counts = {};
    for (let run = 0; run < ${RUNS}; run++) { const order = mix([..."${letters}"]).join(""); counts[order] = (counts[order] ?? 0) + 1; }
    console.log(...Object.entries(counts).map(([order, count]) => order + ":" + count));`;
  const [printed] = behaviour({ [mainPath(sample)]: `${SEEDED}${code}\n;${driver}` }, sample);
  const counts = [...printed.matchAll(/'(\w*):(\d+)'/g)].map(([, order, count]) => [order, Number(count)]);
  assert.notEqual(counts.length, 0, printed);
  return Object.fromEntries(counts);
}

function isUniform(code: string, sample = {}): boolean {
  const counts = Object.entries(tally(code, "abcd", sample));
  if (counts.length !== 24 || counts.some(([order]) => new Set(order).size !== 4)) return false;
  const expected = RUNS / 24;
  return counts.reduce((sum, [, count]) => sum + (count - expected) ** 2 / expected, 0) < LIMIT;
}

const shufflesIn = (code: string, sample = {}) =>
  examine(code, sample).filter(({ rule }) => rule === "biased-shuffle");

/** The original fails the test of uniformity, and every fix compiles, passes it and is left alone. */
function assertMended(code: string, sample = {}) {
  sample = { ...sample, compilerOptions: { ...PICKY, ...sample.compilerOptions } };
  assert.deepEqual(compileErrors({ [mainPath(sample)]: code }, sample), []);
  assert.equal(isUniform(code, sample), false, "the original must be biased");
  const [draft, ...others] = shufflesIn(code, sample);
  assert.deepEqual(others, []);
  assert.ok(draft?.choices.length, draft?.refusals[0]?.reason ?? "there is no finding");
  const checked = (choice) => {
    const files = filesAfter(code, choice, sample);
    const result = files[mainPath(sample)];
    assert.equal(choice.safety, "review");
    assert.deepEqual(compileErrors(files, sample), [], result);
    assert.ok(isUniform(result, sample), result);
    assert.deepEqual(shufflesIn(result, sample), []);
    for (const comment of code.match(/\/\/ .*|\/\*.*?\*\//g) ?? [])
      assert.equal(result.split(comment).length, 2, result);
    return result;
  };
  return { draft, results: draft.choices.map(checked) };
}

const mix = (body: string, before = "") =>
  `${before}export function mix(items: string[]) {\n  ${body}\n  return items;\n}\n`;
const SWAP = "[items[i], items[j]] = [items[j], items[i]];";
const loop = (header: string, pick: string) => mix(`${header} {\n    const j = ${pick};\n    ${SWAP}\n  }`);
const [UP, DOWN] = ["for (let i = 0; i < items.length; i++)", "for (let i = items.length - 1; i > 0; i--)"];
const ANY = "Math.floor(Math.random() * items.length)";

const SORTS = {
  "a fraction less a half": mix("items.sort(() => Math.random() - 0.5);"),
  "a half less a fraction": mix(
    "items.sort(function (_a, _b) {\n    return 0.5 - Math.random(); // toss\n  });",
  ),
  "a conditional": mix("items.sort(() => (Math.random() > 0.3 ? 1 : -1));"),
  "two draws": mix("items.sort(() => Math.random() - Math.random());"),
  "a named comparator": mix("items.sort(toss);", "const toss = () => Math.round(Math.random()) * 2 - 1;\n"),
  branches: mix("items.sort(() => {\n    if (Math.random() < 0.5) return -1;\n    return 1;\n  });"),
  "a local": mix("items.sort(() => {\n    const coin = Math.random();\n    return coin - 0.5;\n  });"),
  "a copy in a chain": `export const mix = (items: string[]) => [...items].sort(/* any */ () => Math.random() - 0.5).slice(0, 4);`,
  toSorted: `export const mix = (items: readonly string[]) => items.toSorted(() => Math.random() - 0.5);`,
  "another generator": `export function mix(items: string[], rng = { random: Math.random }) {\n  items.sort(() => rng.random() - 0.5);\n  return items;\n}`,
};

const LOOPS = {
  "any index, upward": loop(UP, ANY),
  "any index, downward": loop(DOWN, "(Math.random() * items.length) | 0"),
  "a range one too short": loop(DOWN, "Math.floor(Math.random() * i)"),
  rounding: loop(DOWN, "Math.round(Math.random() /* near */ * i)"),
  "a reach past the end": loop(UP, "Math.ceil(Math.random() * items.length)"),
  "a cached length and a temporary": mix(
    "const count = items.length;\n  for (var i = 0; i < count; i += 1) {\n    var j = ~~(count * Math.random());\n    var kept = items[i];\n    items[i] = items[j];\n    items[j] = kept;\n  }",
  ),
  "a while loop": mix(
    `let i = items.length;\n  while (i !== 0) {\n    const j = ${ANY};\n    i--;\n    ${SWAP}\n  }`,
  ),
  "a step in the test": mix(
    `let i = items.length;\n  while (--i) {\n    const j = Math.floor(Math.random() * i);\n    ${SWAP}\n  }`,
  ),
  forEach: mix(`items.forEach((_, i) => {\n    const j = ${ANY};\n    ${SWAP}\n  });`),
  helpers: mix(
    `${UP} swap(items, i, randomBelow(items.length));`,
    "function randomBelow(limit: number) { return Math.floor(Math.random() * limit); }\nfunction swap(list: string[], a: number, b: number) { [list[a], list[b]] = [list[b], list[a]]; }\n",
  ),
};

describe("biased-shuffle", () => {
  for (const [name, code] of Object.entries({ ...SORTS, ...LOOPS })) {
    it(`mends ${name}`, () => void assertMended(code));
  }

  for (const [name, code] of Object.entries({ ...SORTS, ...LOOPS })) {
    it(`draws the chances that ${name} has when it runs`, () => {
      const { picture, assessments } = shufflesIn(code)[0].explain();
      const counts = tally(code, "abc");
      for (const { order, chance } of picture.orders) {
        const seen = (counts[order.replaceAll(" ", "")] ?? 0) / RUNS;
        if (!picture.note.includes("outside"))
          assert.ok(Math.abs(seen - chance) < 0.015, `${order}: ${chance}, seen ${seen}`);
      }
      for (const column of Object.values(assessments)) {
        const tones = Object.values(column).flatMap((remarks) => remarks.map(({ tone }) => tone));
        assert.ok(tones.includes("pro") && tones.includes("con"));
      }
    });
  }

  it("compiles with unchecked indexes, in TypeScript and in JavaScript", () => {
    const compilerOptions = { noUncheckedIndexedAccess: true, checkJs: true };
    assertMended(SORTS["a conditional"], { compilerOptions });
    const js =
      "/** @param {string[]} items */\nexport function mix(items) {\n\titems.sort(() => Math.random() - 0.5)\n\treturn items\n}\n";
    for (const result of assertMended(js, { ext: "js", compilerOptions }).results)
      assert.doesNotMatch(result, /;$|^ {2}/m);
  });

  it("keeps the type of a typed array, and takes a name that is free", () => {
    const { draft, results } = assertMended(`export const shuffle = 1;
export function mix(items: string[]) {
  const order: Uint8Array = Uint8Array.from(items.keys()).sort(() => Math.random() - 0.5);
  return [...order].map((at) => items[at]);
}`);
    assert.match(results[0].slice(draft.choices[0].renameAt), /^shuffleInPlace\(Uint8Array/);
  });

  it("reuses the function that an earlier fix has left", () => {
    const [once] = assertMended(SORTS["a fraction less a half"]).results;
    const code = `${once}export const deal = (cards: number[]) => cards.sort(() => Math.random() - 0.5);\n`;
    const [choice] = shufflesIn(code)[0].choices;
    assert.equal(
      filesAfter(code, choice)["/main.ts"],
      `${once}export const deal = (cards: number[]) => shuffle(cards);\n`,
    );
  });

  it("reports, and does not mend, a swap that draws its index twice", () => {
    const [draft] = shufflesIn(mix(`${UP} ${SWAP.replaceAll("[j]", `[${ANY}]`)}`));
    assert.match(draft.refusals[0].reason, /more than once/);
  });

  const FAIR = {
    "Fisher–Yates": loop(DOWN, "Math.floor(Math.random() * (i + 1))"),
    "Fisher–Yates, upward": loop(UP, "i + Math.floor(Math.random() * (items.length - i))"),
    "Fisher–Yates, inside out": loop(UP, "Math.floor(Math.random() * (i + 1))"),
    "a step inside the pick": mix(
      `let i = items.length;\n  while (i) {\n    const j = Math.floor(Math.random() * i--);\n    ${SWAP}\n  }`,
    ),
    "a step after the pick": mix(
      `let i = items.length;\n  while (0 !== i) {\n    const j = Math.floor(Math.random() * i);\n    i -= 1;\n    ${SWAP}\n  }`,
    ),
    "random keys": `export const mix = (items: string[]) => items.map((item) => ({ item, random: Math.random() })).sort((a, b) => a.random - b.random).map(({ item }) => item);`,
  };
  for (const [name, code] of Object.entries(FAIR)) {
    it(`leaves ${name} alone, which is uniform`, () => {
      assert.ok(isUniform(code));
      assert.deepEqual(shufflesIn(code), []);
    });
  }

  const OTHER = {
    "a sample of the first few": loop("for (let i = 0; i < 2; i++)", ANY),
    "a random direction": mix("const way = Math.random() - 0.5;\n  items.sort(() => way);"),
    "a random tie-break": mix("items.sort((a, b) => a.length - b.length || Math.random() - 0.5);"),
    "a sort that is not an array's": `declare const query: { sort(by: () => number): void };\nquery.sort(() => Math.random());`,
  };
  for (const [name, code] of Object.entries(OTHER)) {
    it(`does not take ${name} for a shuffle`, () => assert.deepEqual(shufflesIn(code), []));
  }
});
