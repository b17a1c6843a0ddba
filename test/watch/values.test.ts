import assert from "node:assert/strict";
import { WATCH_LIMITS } from "../../src/data/watch";
import { contestedLine, withProbes } from "../../src/editor/watch/debugger/breakpoints";
import { parseMessage } from "../../src/editor/watch/trace/events";
import { watch } from "./support";

async function textsOf(values: string, setUp = "", options = {}) {
  const { runs, result } = await watch(
    `let calls = 0; const spy = (result) => () => (calls++, result);
    const trapped = (target) => new Proxy(target, new Proxy({}, { get: spy() }));
    const values = [${values}]; ${setUp};
    function f() { let n = 0; /*here*/for (let i = 0; i < values.length; i++) { const value = values[i]; n++; } }
    calls = 0; f(); calls;`,
    options,
  );
  const column = runs[0].columns.findIndex(({ title }) => title === "value");
  return { texts: runs[0].rounds.map(({ cells }) => cells[column]?.text), calls: result };
}

describe("a watched value", () => {
  const texts = {
    "-0": "-0",
    "10n": "10n",
    NaN: "NaN",
    undefined: "undefined",
    'Symbol("s")': "Symbol(s)",
    '"a\\n<b>"': '"a\\n<b>"',
    "[1, , [2, [3]]]": "[1, empty, [2, (1) […]]]",
    'new Map([["k", { a: 1 }]])': 'Map(1) {"k" => {a: 1}}',
    "new Set([1])": "Set(1) {1}",
    "new Uint8Array(2)": "Uint8Array(2) [0, 0]",
    "new Date(0)": "1970-01-01T00:00:00.000Z",
    'new RangeError("no")': 'RangeError("no")',
    "new (class Point { x = 1; #y = 2 })()": "Point {x: 1}",
    "((o) => (o.self = o))({})": "{self: {self: {…}}}",
    "{ get a() { return spy(1)(); }, toJSON: spy(1), toString: spy('') }":
      "{a: (getter), toJSON: function, toString: function}",
    "trapped([])": "Proxy",
    "{ inner: trapped({}) }": "{inner: Proxy}",
    "Object.create(trapped({}))": "{}",
    "new (class extends Set { get size() { return spy(9)(); } entries() { spy()(); } })([1])": "Set(1) {1}",
    "(function* () { spy()(); })()": "{}",
  };
  const patches = `for (const owner of [Object, Reflect, JSON, Array, Array.prototype, String.prototype, Map.prototype, Set.prototype, WeakMap.prototype, Function.prototype])
    for (const key of ["keys", "getPrototypeOf", "getOwnPropertyDescriptor", "stringify", "isArray", "map", "join", "slice", "entries", "get", "call", Symbol.iterator])
      patched.push({ owner, key });
    patched.forEach(({ owner, key }) => (owner[key] = spy()));
    Object.prototype.toJSON = Error.prepareStackTrace = spy()`;
  for (const inNode of [true, false]) {
    it(`is shown as text, and nothing of the program's runs for it, ${inNode ? "in Node" : "in a page's own realm"}`, async () => {
      const seen = await textsOf(Object.keys(texts).join(), `const patched = []; ${patches}`, { inNode });
      assert.deepEqual(seen, { texts: Object.values(texts), calls: 0 });
    });
  }

  it("is cut to the stated size", async () => {
    const { texts: long } = await textsOf(
      '"x".repeat(1e6), Array(1e6).fill("word"), Object.fromEntries(Array.from({ length: 1e4 }, (_, i) => ["k".repeat(50) + i, i])), 10n ** 500n',
    );
    assert.ok(
      long.every((text) => text.length <= WATCH_LIMITS.characters && text.includes("…")),
      long.join("\n"),
    );
  });

  it("is not read through a getter on the way, nor in its dead zone", async () => {
    const { runs, result } = await watch(`let calls = 0;
      const shop = { get till() { calls++; return till; } }, till = { sum: 0 };
      function f() { /*here*/for (const x of [1]) { shop.till.sum += x; if (x > 1) later.push(x); } }
      f(); const later = []; calls;`);
    assert.deepEqual([runs[0].columns.map(({ title }) => title), result], [["x", "x > 1"], 1]);
  });

  it("is ignored where the program forges it", () => {
    const long = JSON.stringify({ probe: 0, frame: 0, sights: [{ text: "x".repeat(999), id: 0 }] });
    assert.deepEqual(["{", '{"spent":-1}', long].map(parseMessage), [undefined, undefined, undefined]);
  });
});

describe("the probes among the user's breakpoints", () => {
  const probes = [
    { line: 2, column: 3, startsLine: true, condition: "a" },
    { line: 3, column: 9, startsLine: false, condition: "b" },
    { line: 3, column: 9, startsLine: false, condition: "c" },
  ];

  it("come after theirs, one to a place", () => {
    assert.deepEqual(withProbes([{ line: 3 }], probes), [
      { line: 3 },
      { line: 2, column: 3, condition: "a" },
      { line: 3, column: 9, condition: "b||c" },
    ]);
  });

  it("share a place without changing when theirs stops", () => {
    assert.deepEqual(withProbes([{ line: 2 }, { line: 3, column: 9, condition: "x, y" }], probes), [
      { line: 2, condition: "a||(true)" },
      { line: 3, column: 9, condition: "b||c||(x, y)" },
    ]);
  });

  it("leave a logpoint as it is", () => {
    const logpoint = { line: 2, logMessage: "{x}" };
    assert.deepEqual([withProbes([logpoint], probes)[0], contestedLine([logpoint], probes)], [logpoint, 2]);
  });
});
