import assert from "node:assert/strict";
import { tellingRows } from "../../src/data/comparison";
import { CURRENT } from "../../src/data/explanation";
import { catalogue } from "../support/catalogue";
import { examine } from "../support/examine";

const inFunction = (body) => `function f(people: User[], values: number[]) {\n${body}\n}`;

function explained(code, sample = {}) {
  const [draft] = examine(code, sample).filter(
    ({ rule }) => /loop|for-each/.test(rule) && rule !== "to-loop",
  );
  return { ...draft, ...draft.explain() };
}

/** What each column says on one criterion: the code as it stands, then the first choice. */
function cellsOf(code, criterion, sample = {}) {
  const { assessments, choices } = explained(code, sample);
  const signs = { pro: "+", con: "-", neutral: "=" };
  return [CURRENT, choices[0].id].map((id) =>
    assessments[id][criterion].map(({ tone, text }) => `${signs[tone]} ${text}`),
  );
}

const NAMES = inFunction(`const names: string[] = [];
for (const person of people) {
  if (person.active) names.push(person.name);
}
return names;`);
const TOTAL = inFunction("let total = 0;\nfor (const value of values) total += value;\nreturn total;");

describe("a loop's sentence", () => {
  const sentences = {
    "const out = []; for (const p of people) { if (p.age < 18) continue; out.push(p); } return out;":
      "Skip the people where `p.age < 18`, and collect the rest in an array.",
    "const out = []; for (const p of people) { if (!p.active) continue; out.push(p.name); } return out;":
      "Keep the people where `p.active`, take `p.name`, and collect them in an array.",
    "const out = new Set(); for (const p of people) for (const tag of p.tags) out.add(tag); return out;":
      "Go through `p.tags` for each of the people, and collect them in a Set.",
    "for (const p of people) if (!p.active) return false; return true;":
      "Check whether `p.active` holds for all of the people.",
    "for (const p of people) if (p.active) return false; return true;":
      "Check whether `p.active` holds for none of the people.",
    "let last; for (const p of people) if (p.active) last = p; return last;":
      "Find the last of the people where `p.active`.",
    "for (let i = values.length - 1; i >= 0; i--) if (values[i] > 1) return i; return -1;":
      "Find the index of the last of the values where `values[i] > 1`.",
    "let best = people[0]; for (const p of people) if (best.age > p.age) best = p; return best;":
      "Find the one with the least `p.age` among the people.",
    "const by: Record<string, User[]> = {}; for (const p of people) (by[p.team] ??= []).push(p); return by;":
      "Group the people by `p.team` in an object.",
    "let n = 0; for (const tag of people[0].tags) if (tag) n++; return n;":
      "Keep the elements of `people[0].tags` where `tag`, and count them.",
    "while (values.length > 0) { const next = values.shift()!; console.log(next); }":
      "Run `console.log(next)` for each element taken off the front of `values`.",
    "const ages = new Set(values); for (const age of ages) if (age > 9) ages.delete(age); return ages;":
      "Pick the ages where `age > 9`, and remove them from `ages`.",
    "while (values.pop()) console.log(1);": "Repeat the body while `values.pop()`, changing `values`.",
    "const out = []; for (const p of people) { const a = p.age; const b = a * a; out.push(b); } return out;":
      "Work out `a` and `b` for each of the people, take `b`, and collect them in an array.",
  };
  for (const [body, sentence] of Object.entries(sentences)) {
    it(sentence, () => assert.equal(explained(inFunction(body)).sentence, sentence));
  }
});

describe("a chain's sentence", () => {
  const sentences = {
    "return people.filter((p) => p.active).map((p) => p.name);":
      "Keep the people where `p.active`, take `p.name`, and collect them in an array.",
    "const isOdd = (n: number) => n % 2 === 1; return values.find(isOdd);":
      "Find the first of the values where `isOdd` says so.",
  };
  for (const [body, sentence] of Object.entries(sentences)) {
    it(sentence, () => {
      const chain = examine(inFunction(body)).find(({ rule }) => rule === "to-loop");
      assert.equal(chain.explain().sentence, sentence);
    });
  }
});

describe("a loop's picture", () => {
  it("labels each step with the user's code and types, and knows where it is", () => {
    const steps = explained(NAMES).picture.steps;
    assert.deepEqual(
      steps.map(({ motion, code, type, span }) => [motion, code, type, NAMES.slice(span.start, span.end)]),
      [
        ["emit", "people", "person: User", "for (const person of people)"],
        ["drop", "person.active", undefined, "if (person.active)"],
        ["change", "person.name", "string", "person.name"],
        ["collect", "names", "string[]", "names.push(person.name);"],
      ],
    );
  });

  it("stops early only where the loop does", () => {
    const ending = (rest) =>
      explained(
        inFunction(`let hit; for (const p of people) if (p.active) { hit = p; ${rest} } return hit;`),
      ).picture.steps.at(-1).motion;
    assert.deepEqual([ending("break;"), ending("")], ["stop", "pick"]);
  });

  it("does not let a chain's search spare the steps before it", () => {
    const isEager = (chain) =>
      examine(inFunction(`return ${chain};`))
        .find(({ rule }) => rule === "to-loop")
        .explain().picture.eager;
    assert.deepEqual(
      [isEager("people.map((p) => p.age).some((age) => age > 1)"), isEager("people.some((p) => p.active)")],
      [true, false],
    );
  });
});

describe("a loop's pros and cons", () => {
  it("count passes and temporary arrays", () => {
    assert.deepEqual(cellsOf(NAMES, "passes"), [
      ["+ 1 pass, no temporary array"],
      ["- 2 passes, 1 temporary array"],
    ]);
  });

  it("do not hold a source that every column shares against any", () => {
    const code = TOTAL.replace("of values", "of values.map(Math.abs).slice(1)");
    assert.deepEqual(cellsOf(code, "passes"), [
      ["= 1 pass, no temporary array"],
      ["= 1 pass, no temporary array"],
    ]);
  });

  it("count lazy steps as one pass, and name the edition that they need", () => {
    const code = `function* ids() { yield 1; }
function f() { for (const id of ids()) { const twice = id * 2; if (twice > 2) return true; } return false; }`;
    assert.match(cellsOf(code, "passes", { lib: "esnext" })[1][0], /1 pass, no temporary array/);
    assert.deepEqual(cellsOf(code, "language", { lib: "esnext" })[1], [
      "- Iterator helpers need ES2025 at run time",
    ]);
  });

  it("measure a loop that is the bare body of another", () => {
    const code = inFunction("while (values.pop()) for (const p of people) if (p.active) return true;");
    const inner = examine(code).findLast(({ rule }) => rule === "raw-loop");
    assert.equal(inner.explain().assessments[CURRENT].passes[0].text, "1 pass, no temporary array");
  });

  it("do not count what is done with a match as a pass", () => {
    const code = inFunction(
      "for (let i = 0; i < values.length; i++) if (values[i] > 1) throw new Error(values.slice(i).join());",
    );
    assert.deepEqual(cellsOf(code, "passes")[1], ["= 1 pass, no temporary array"]);
  });

  it("count the pairs that a Map is built from", () => {
    const code = inFunction(
      "const by = new Map<string, User>(); for (const p of people) by.set(p.name, p); return by;",
    );
    assert.deepEqual(cellsOf(code, "passes")[1], ["- 2 passes, 1 temporary array and more for each element"]);
  });

  it("measure nesting", () => {
    assert.deepEqual(cellsOf(NAMES, "nesting"), [["- Nesting 2"], ["+ Nesting 2 to 1"]]);
  });

  it("say that a variable is no longer mutable only where that is so", () => {
    assert.deepEqual(cellsOf(TOTAL, "state"), [
      ["- Changes `total` as it goes"],
      ["+ Removes the mutable `total`"],
    ]);
    const changedLater = TOTAL.replace("return total", "if (total > 9) total = 9;\nreturn total");
    assert.deepEqual(cellsOf(changedLater, "state")[1], ["+ `total` is never seen half built"]);
  });

  it("count the idioms in the project's other files", () => {
    const others = `export function g(xs: number[]) { ${"for (const x of xs) g([x]);".repeat(10)} xs.forEach(() => {}); }`;
    const code = inFunction("for (const value of values) console.log(value, 1);");
    assert.deepEqual(cellsOf(code, "consistency", { files: { "/other.ts": others } }), [
      ["+ Elsewhere this project has 10 for-of"],
      ["- Elsewhere this project has 10 for-of and only 1 `forEach`"],
    ]);
  });
});

describe("every finding in the manual's examples", () => {
  const spansIn = (value) =>
    typeof value !== "object" || value === null
      ? []
      : "start" in value
        ? [value]
        : Object.values(value).flatMap(spansIn);

  for (const example of catalogue()) {
    it(`has a pro and a con in each column: ${example.name}`, () => {
      const drafts = [example.before, example.after].flatMap((code) =>
        examine(code, example).map((draft) => ({ code, draft })),
      );
      assert.ok(drafts.length > 0);
      for (const { code, draft } of drafts) {
        const { sentence, picture, assessments } = draft.explain();
        assert.match(sentence, /\S.*\.$/);
        assert.ok(
          spansIn(picture).every(({ start, end }) => 0 <= start && start < end && end <= code.length),
        );
        const ids = draft.choices.length > 0 ? [CURRENT, ...draft.choices.map(({ id }) => id)] : [];
        const rows = tellingRows(
          ids.map((id) => ({ assessment: assessments[id] })),
          [],
        );
        for (const [column, id] of ids.entries()) {
          const tones = new Set(rows.flatMap(({ cells }) => cells[column].map(({ tone }) => tone)));
          assert.ok(
            tones.has("pro") && tones.has("con"),
            `${draft.rule}, ${id}: only ${[...tones].join(", ")}`,
          );
        }
      }
    });
  }
});
