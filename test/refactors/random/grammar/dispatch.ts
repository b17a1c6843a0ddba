import type { Tables } from "./draw";

const cases = (text: (key: string) => string) => ["KEY0", "KEY1", "KEY2", "KEY3"].map(text).join("\n");
const ifs = (then: string) =>
  cases((key) => `${key === "KEY0" ? "" : "else "}if (key $equals1 ${key}) ${then}`);

/** Each kind of key: what it needs, its type, the four labels, and what else a caller may pass. */
export const KEYS = [
  ["", "string", "'a', 'b', 'c', 'd'", "'e', 'toString', '__proto__'"],
  [
    "type Key = 'a' | 'b' | 'c' | 'd';",
    "Key",
    "'a', 'b', 'c', 'd'",
    `JSON.parse('"e"'), JSON.parse('"toString"')`,
  ],
  ["type Key = 'a' | 'b' | 'c' | 'd' | 'e';", "Key", "'a', 'b', 'c', 'd'", "'e'"],
  ["", "number", "0, 1, 2, 3", "-0, 4, NaN"],
  ["", "number", "0, 1, 0 / 0, 1.5", "2"],
  ["", "string | number | undefined", "1, '2', undefined, 'a'", "'1', 2, 'undefined'"],
  ["enum Key { A, B, C, D }", "Key", "Key.A, Key.B, Key.C, Key.D", "JSON.parse('7')"],
  ["const Keys = { a: 1, b: 2, c: 3, d: 1 };", "number", "Keys.a, Keys.b, Keys.c, Keys.d", "0"],
];

/** Chains of branches on one key. `KEY0` to `KEY3` are its labels, and `KEYS` is a list of what to try. */
export const DISPATCH: Tables = {
  dispatch: [
    [3, "function choose(key: KEY, wanted: number): unknown {\n$branches\n} --- $everyKey"],
    "--- function choose(key: KEY, _: number): unknown {\n$branches\n} $everyKey",
    "const early = choose(KEY1, 0);\nfunction choose(key: KEY, wanted: number): unknown {\n$branches\n} --- console.log(early); $everyKey",
  ],
  everyKey: [
    "const keys: (KEY)[] = [KEYS]; const results = Array.from(keys.concat(keys), (key) => { tick(0); return choose(key, wanted); }); return [new Set(results).size, results.map((made) => (typeof made === 'function' ? made() : made))];",
  ],
  branches: [
    [4, `switch (key) {\n${cases((key) => `case ${key}: return $result;`)}\n$otherwise }`],
    `switch (key) {\n${cases((key) => `case ${key}: return $result;`)}\n}`,
    [2, `${ifs("return $result;")}\nreturn $result;`],
    [
      2,
      `let out: unknown = $result; switch (key) {\n${cases((key) => `case ${key}: out = $result; $break`)}\n} $afterBranches return out;`,
    ],
    [
      2,
      `switch (key) {\n${cases((key) => `case ${key}: $action $break`)}\n$otherwise } $afterBranches return wanted;`,
    ],
    `let out: unknown; ${ifs("out = $result;")}\nelse out = $result;\n$afterBranches return out;`,
    `switch ($effect(0) ? KEY0 : key) {\ncase KEY0: case KEY1: return $result;\ncase KEY2: return $result;\n$otherwise\ncase KEY3: return $result; }`,
  ],
  equals: [[4, "==="], "=="],
  break: [[15, "break;"], ""],
  otherwise: [[2, "default: return $result;"], "default: break;", "default: throw new Error(String(key));"],
  afterBranches: [[2, ""], "wanted++;"],
  result: [
    [3, "$constant"],
    [3, "$kind1"],
  ],
  kind: [[4, "$constant"], [2, "$computed"], "() => $computed"],
  constant: [[2, "1"], "2", "'x'", "'y'", "0", "''", "null", "undefined", "false"],
  computed: [
    "wanted + 1",
    "double(wanted)",
    "ticks",
    "twin.n",
    "twin",
    "$effect(2)",
    "meter.level",
    "[1]",
    "key",
    "wanted++",
  ],
  action: [
    "console.log($result);",
    "noisy(wanted);",
    "console.log(key, 1); tick(1);",
    "wanted += 2;",
    "if (wanted > 1) return 0;",
  ],
};
