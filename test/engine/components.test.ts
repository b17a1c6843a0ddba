import assert from "node:assert/strict";
import fc from "fast-check";
import { scriptOf } from "../../src/engine/files/embedded";
import { requireTool } from "../support/toolchains";
import { PROJECT, toyWorkspaces } from "./support/workspace";

/** The text of each script of a component, as each compiler's own parser finds it. */
const PARSERS = {
  vue(text: string) {
    const { descriptor, errors } = requireTool("@vue/compiler-sfc").parse(text);
    if (errors.length > 0) throw errors[0];
    return [descriptor.script, descriptor.scriptSetup].flatMap((block) =>
      block ? [{ start: block.loc.start.offset, end: block.loc.end.offset }] : [],
    );
  },
  svelte4: (text: string) => svelteScripts(requireTool("svelte4/compiler").parse(text)),
  svelte5: (text: string) => svelteScripts(requireTool("svelte5/compiler").parse(text, { modern: true })),
};

function svelteScripts({ module, instance }) {
  return [module, instance].flatMap((script) =>
    script ? [{ start: script.content.start, end: script.content.end }] : [],
  );
}

const STRAY = "<script>stray()</script>";

const VUE_MARKUP = [
  "<p>a</p>",
  "<br>",
  "<Row />",
  "{{ a<b }}",
  `{{ "</template>${STRAY}" }}`,
  `<p :title="a > b ? '</template>' : '<script>'">it's</p>`,
  `<p v-pre>{{ <b>open</b></p>`,
  "<!-- </template><script> -->",
  "<template #row><i>a</i></template>",
  "<template v-if='a' />",
  `<div>${STRAY}</div>`,
  "<textarea></template></textarea>",
  "<a href=/a/b>c</a>",
  "1 < 2",
];
const VUE_BLOCKS = [
  "",
  "<!-- <script>stray()</script> -->",
  `<style>a > b::after { content: "<script>" }</style>`,
  `<docs>a<b ${STRAY} {{</docs>`,
  `<i18n>{ "a": "<b" }</i18n>`,
  "<route src='./a' />",
];
const SVELTE_MARKUP = [
  "<p>a</p>",
  "<br>",
  "<Row {...rest} />",
  "{a<b}",
  "{a / b} {a++ / 2}",
  `{@html "${STRAY}"}`,
  `{@html \`<script>\${{ a: "}" }.a}</script>\`}`,
  "{/* } <script> */ a}",
  `{"a".replace(/['}<]/g, "")}`,
  `<p on:click={() => a > b} title="a {b ? "c" : '>'} d">it's</p>`,
  "<p class={a}{b} data-n=1>a</p>",
  `<div>${STRAY}</div>`,
  `<svelte:head>${STRAY}</svelte:head>`,
  `{#if a<b}${STRAY}{:else}<i>b</i>{/if}`,
  `{#each rows as { a }}${STRAY}{/each}`,
  "<ul><li>a<li>b</ul>",
  "<p>a<div>b</div>",
  "<!-- <script> { -->",
  `<style>a > b::after { content: "<script>{" }</style>`,
];

const joined = (pieces: string[]) =>
  fc.shuffledSubarray(pieces, { maxLength: 4 }).map((some) => some.join("\n"));
const shuffled = (...parts: fc.Arbitrary<string>[]) =>
  fc
    .tuple(...parts)
    .chain((all) => fc.shuffledSubarray(all, { minLength: all.length }))
    .map((all) => all.join("\n"));

const VUE = shuffled(
  fc.oneof(
    joined(VUE_MARKUP).map((markup) => `<template>${markup}</template>`),
    fc
      .constantFrom("p(v-if='a<b') c", "p {{ a<b", "p a<b\nscript stray()")
      .map((pug) => `<template lang="pug">\n${pug}\n</template>`),
  ),
  joined(VUE_BLOCKS),
  fc.constantFrom("", `<script lang="ts">const a = "<template>";</script>`),
  fc.constant(
    `<script setup lang="ts" generic="T extends Array<{ a: 1 }>">const b = 1 <2 && "{{";</script >`,
  ),
);
const SVELTE = shuffled(
  fc.shuffledSubarray(SVELTE_MARKUP, { maxLength: 5 }).map((some) => some.join("\n")),
  fc.constantFrom("", `<script context="module">const a = "<div>{";</script>`),
  fc.constant(`<script generics="T extends Array<{ a: 1 }>">const b = 1 <2;</script>`),
);

describe("a component's scripts", () => {
  for (const [name, parse] of Object.entries(PARSERS)) {
    it(`are those that the parser of ${name} finds`, () => {
      const language = name === "vue" ? "vue" : "svelte";
      const accepts = (text: string) => {
        try {
          return parse(text).toSorted((a, b) => a.start - b.start);
        } catch {
          return undefined;
        }
      };
      const agrees = fc.property(language === "vue" ? VUE : SVELTE, (text) => {
        const expected = accepts(text);
        fc.pre(expected !== undefined);
        const { blocks, code } = scriptOf(text, language);
        assert.deepEqual(
          blocks.map(({ start, end }) => ({ start, end })),
          expected,
        );
        for (const { start, end } of expected) assert.equal(code.slice(start, end), text.slice(start, end));
      });
      fc.assert(agrees, { seed: 1, numRuns: 400, maxSkipsPerRun: 1 });
    });
  }

  it("are found in half-typed markup", () => {
    for (const language of ["vue", "svelte"] as const)
      for (const rest of ["<p", '<p a="', "<p a={", "{{ a", "{#if", "<!--", "<style>", "<script>", "</"])
        assert.deepEqual(
          scriptOf(`<script>a</script><template>${rest}`, language).blocks.map(({ start }) => start),
          [8],
        );
  });
});

describe("what a component declares outside its scripts", () => {
  const workspace = toyWorkspaces();
  const typesIn = (name: string, text: string) =>
    workspace({
      ...PROJECT,
      "stores.ts": `export declare const rows: { subscribe(run: (value: string[]) => void): () => void };
        export declare const maybe: typeof rows | undefined;`,
      [name]: text,
    }).messages(name);

  it("a type parameter is one, and has its constraint", () => {
    const script = "declare const row: T, keys: K[]; typeOf(row); typeOf(row.tags); typeOf(keys);";
    const parameters = "T extends { tags: string[] }, K extends keyof T";
    const expected = ["T", "string[]", "K[]"];
    assert.deepEqual(
      typesIn("a.vue", `<script setup lang="ts" generic="${parameters}">${script}</script>`),
      expected,
    );
    assert.deepEqual(
      typesIn("a.svelte", `<script lang="ts" generics="${parameters}">${script}</script>`),
      expected,
    );
  });

  it("half-typed type parameters harm nothing", () => {
    assert.deepEqual(typesIn("a.vue", '<script setup lang="ts" generic="T extends {">typeOf(1);</script>'), [
      "1",
    ]);
  });

  it("a store's value has the store's type", () => {
    const script = 'import { rows, maybe } from "./stores"; typeOf($rows); typeOf($maybe)';
    const expected = ["string[]", "string[] | undefined"];
    assert.deepEqual(typesIn("a.svelte", `<script lang="ts">${script}</script>`), expected);
    assert.deepEqual(typesIn("a.svelte", `<script>${script}</script>`), expected);
  });
});
