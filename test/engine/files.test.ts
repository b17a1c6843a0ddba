import assert from "node:assert/strict";
import fs from "node:fs";
import { PROJECT, toyWorkspaces, tsconfig } from "./support/workspace";

const empty = (...names: string[]) => Object.fromEntries(names.map((name) => [name, ""]));

describe("which files are analysed", () => {
  const workspace = toyWorkspaces();

  it("leaves out ignored files, installed packages and declarations", () => {
    const { listed, engine, at } = workspace({
      ".gitignore": "dist/\n*.gen.ts\n/top.ts\n",
      "src/.gitignore": "!kept.gen.ts\nlocal.ts",
      ...empty(
        "top.ts",
        "dist/a.js",
        "node_modules/p/a.js",
        "notes.md",
        "src/a.d.ts",
        "src/a.gen.ts",
        "src/local.ts",
      ),
      ...empty(".storybook/main.cjs", "src/a.vue", "src/kept.gen.ts", "src/top.ts"),
    });
    assert.deepEqual(listed(), [".storybook/main.cjs", "src/a.vue", "src/kept.gen.ts", "src/top.ts"]);
    assert.deepEqual(
      ["dist/a.js", "node_modules/p/a.js", "src/a.d.ts"].map((name) => engine.analyse(at(name)).skipped),
      [
        { reason: "it is ignored by git", quiet: true },
        { reason: "it belongs to an installed package", quiet: true },
        { reason: "it is a declaration file", quiet: true },
      ],
    );
  });

  it("analyses a root that is ignored or installed, and applies the ignore files above any other", () => {
    const { listed, engine, at, messages } = workspace({
      ".gitignore": "node_modules\nout\n*.gen.ts",
      "node_modules/p/src/a.ts": 'import { n } from "./n"; typeOf(n);',
      "node_modules/p/src/n.ts": "export const n = 1;",
      ...empty("out/a.ts", "src/a.ts", "src/a.gen.ts", "b.gen.ts"),
    });
    engine.configure(
      ["node_modules/p/src", "out", "src", "b.gen.ts"].map((name) => ({ path: at(name), settings: {} })),
      {},
    );
    assert.deepEqual(listed().sort(), [
      "b.gen.ts",
      "node_modules/p/src/a.ts",
      "node_modules/p/src/n.ts",
      "out/a.ts",
      "src/a.ts",
    ]);
    assert.deepEqual(messages("node_modules/p/src/a.ts"), ["1"]);
  });

  it("leaves out the compiler's output, unless it is named", () => {
    const { listed, engine, at } = workspace({
      "tsconfig.json": tsconfig({ outDir: "lib" }),
      ...empty("src/a.ts", "lib/a.js"),
    });
    assert.deepEqual(listed(), ["src/a.ts"]);
    engine.configure([{ path: at("lib"), settings: {} }], {});
    assert.deepEqual(listed(), ["lib/a.js"]);
  });

  it("lists the files of one project together, and a linked file once", () => {
    const { listed, at } = workspace({
      "tsconfig.json": tsconfig({}),
      "m/tsconfig.json": tsconfig({}),
      ...empty("a.ts", "m/m.ts", "z.ts"),
    });
    fs.symlinkSync(at("z.ts"), at("link.ts"));
    fs.symlinkSync(at("."), at("cycle"), "junction");
    assert.deepEqual(listed(), ["a.ts", "z.ts", "m/m.ts"]);
  });

  it("skips minified bundles by name or by look, but not code beside long data", () => {
    const { engine, at, messages } = workspace({
      "a.min.js": "typeOf(1);",
      "bundle.js": "function a(b,c){for(var d=0;d<b.length;d++)c(b[d]);return b}".repeat(50),
      "data.js": `const data = [${"12,".repeat(2000)}], image = "${"QUJD".repeat(2000)}";\ntypeOf(1);`,
    });
    for (const name of ["a.min.js", "bundle.js"])
      assert.equal(engine.analyse(at(name)).skipped?.reason, "it is minified");
    assert.deepEqual(messages("data.js"), ["1"]);
  });

  it("names the limit that a file passes, and still analyses its neighbours", () => {
    const { engine, at, messages } = workspace({
      ...PROJECT,
      "big.ts": "let x;\n".repeat(700_000),
      "nested.ts": `${"[".repeat(501)}${"]".repeat(501)}`,
      "chain.ts": `x${".y".repeat(6000)}`,
      "arrows.ts": `${"x => ".repeat(100_000)}1`,
      "a.ts": `import "./big"; import "./nested"; typeOf(1); "${"(".repeat(600)}"; // ${"{".repeat(600)}`,
    });
    assert.deepEqual(
      ["big.ts", "nested.ts", "chain.ts", "arrows.ts"].map(
        (name) => engine.analyse(at(name)).skipped?.reason,
      ),
      [
        "its size is over the limit of 4 MB",
        "its brackets nest deeper than the limit of 500 levels",
        "its syntax tree is deeper than the limit of 5000 levels",
        "its syntax tree is deeper than the limit of 5000 levels",
      ],
    );
    assert.deepEqual(messages("a.ts"), ["1"]);
  });
});

describe("Vue and Svelte files", () => {
  const workspace = toyWorkspaces();

  it("reads both script blocks of a Vue file with the project's types, at the file's own offsets", () => {
    const text = `<template>\r\n  <p v-if="a > b">😀 {{ a < b }} <template #x><script>typeOf("markup")</script></template></p>\r\n</template>
<!-- <script>typeOf("comment")</script> -->
<script lang="ts">import { n } from "./n"</script><script setup lang='ts' generic="T extends Array<string>">
(typeOf(n as number[]));
become("n");
</script>
<style>p { color: red }</style>`;
    const { engine, at, fix } = workspace({ ...PROJECT, "a.vue": text, "n.ts": "export const n = [1];" });
    const { findings } = engine.analyse(at("a.vue"));
    assert.deepEqual(
      findings.map(({ message, start, line }) => [message, start, line]),
      [
        ["number[]", text.indexOf("typeOf(n"), 6],
        ["n", text.indexOf("become"), 7],
      ],
    );
    assert.equal(fix("a.vue").text, text.replace('become("n")', "n"));
  });

  it("reads a Svelte file's module and instance scripts, and no other", () => {
    const { messages } = workspace({
      "a.svelte": `<svelte:head><script>typeOf("head")</script></svelte:head>
{#if a<b}<p on:click={() => a > b}>it's</p>{/if}
<script context="module">const n = 1;</script>
<script type="application/ld+json">typeOf("data")</script>
<script>$: typeOf(n); facts();</script>`,
    });
    const [type, facts, ...others] = messages("a.svelte");
    assert.deepEqual([type, JSON.parse(facts!).embedded, others], ["1", true, []]);
  });

  it("keeps each component's names to itself", () => {
    const component = (value: string) => `<script lang="ts">const n = ${value}; typeOf(n);</script>`;
    const { messages } = workspace({ ...PROJECT, "a.vue": component("1"), "b.vue": component("2") });
    assert.deepEqual(["a.vue", "b.vue"].flatMap(messages), ["1", "2"]);
  });

  it("reads a plain script as JavaScript, in a project without allowJs too", () => {
    const { messages } = workspace({
      ...PROJECT,
      "a.vue": "<script>/** @type {string[]} */ let n = f(); typeOf(n);</script>",
    });
    assert.deepEqual(messages("a.vue"), ["string[]"]);
  });

  it("sees a change to the markup alone", () => {
    const script = '<script>become("1");</script>';
    const { open, fix } = workspace({ ...PROJECT, "a.vue": `${script}<p>a</p>` });
    fix("a.vue");
    open("a.vue", `${script}<p>b</p>`);
    assert.equal(fix("a.vue").text, "<script>1;</script><p>b</p>");
  });

  it("refuses a choice that would write outside the script", () => {
    const { engine, at } = workspace({
      ...PROJECT,
      "a.vue": '<script>become("1", "prepend=a.vue:2;");</script>',
    });
    const [finding] = engine.analyse(at("a.vue")).findings;
    assert.deepEqual(
      [finding?.choices, finding?.refusals[0]?.reason],
      [[], "it would change text outside the script block"],
    );
  });
});
