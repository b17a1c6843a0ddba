import { componentChecker, LONG, switchOf } from "./support";

const template = (shown: string, click = "") =>
  `<template><button @click="${click || "0"}">go</button><p>${shown}</p></template>`;
const setup = (script: string, shown: string, click?: string) =>
  `<script setup lang="ts">\nimport { computed, reactive, ref, watch, watchEffect } from "vue";\n${script}\n</script>\n${template(shown, click)}`;

describe("Vue", () => {
  const check = componentChecker("vue");

  check(
    "a loop over a ref is rewritten",
    setup(
      "const sizes = ref([1, 2]); const twice = computed(() => { const out: number[] = []; for (const size of sizes.value) out.push(size * 2); return out; });",
      "{{ twice.join() }}",
      "sizes = [5]",
    ),
    ["2,4", "10"],
    { safe: /sizes\.value\.map\(/ },
  );
  check(
    "a table of constants is made",
    setup(`function label(key: string) { ${switchOf()} }`, '{{ label("b") }}'),
    ["B", "B"],
    { safe: /new Map/ },
  );
  check(
    "a table would freeze a destructured prop",
    setup(
      `const { color } = defineProps<{ color: string }>(); function label(key: string) { ${switchOf("color")} }`,
      '{{ label("a") }}',
    ),
    ["red", "blue"],
    { safe: /new Map/ },
  );
  check(
    "bind would freeze a destructured prop",
    setup(
      "const { color } = defineProps<{ color: string }>(); function loud(text: string) { return text + '!'; } const shown = () => loud(color);",
      "{{ shown() }}",
    ),
    ["red!", "blue!"],
    { says: /`color`/ },
  );
  check(
    "a table would hide a prop from the template",
    setup(
      `defineProps({ labels: { default: "none" } }); function label(key: string) { ${switchOf()} }`,
      '{{ labels }} {{ label("a") }}',
    ),
    ["none A", "none A"],
    { safe: /const (?!labels)\w+ = new Map/ },
  );
  check(
    "defineProps cannot see a table",
    setup(`defineProps({ color: { type: String, validator(key: any) { ${switchOf()} } } });`, "{{ color }}"),
    ["red", "blue"],
    { safe: /\(key: any\) \{ const \w+ = new Map/ },
  );
  check(
    "withDefaults cannot see a function",
    setup(
      `withDefaults(defineProps<{ rows?: string[] }>(), { rows: () => ["x"].map((row) => { ${LONG} return word; }) });`,
      "{{ rows.join() }}",
    ),
    ["x", "x"],
    { says: /Vue moves `withDefaults`/ },
  );
  check(
    "a computed value follows the state that a stage writes",
    setup(
      `const state = reactive({ last: 0 }); const twice = computed(() => state.last * 2);
      const note = (n: number) => (state.last = n) > 0;
      function go() { const out: number[] = []; for (const n of [1, 2]) if (note(n)) out.push(twice.value); console.log(out); }`,
      "",
      "go",
    ),
    ["", "2,4", ""],
    { says: /`twice.value`/ },
  );
  check(
    "a synchronous watcher sees each step",
    setup(
      `const total = ref(0); watch(total, (n) => console.log(n), { flush: "sync" });
      function go() { for (const n of [1, 2]) total.value += n; }`,
      "",
      "go",
    ),
    ["", "1", "3", ""],
    { says: /synchronous watcher/ },
  );
  check(
    "a model tells the parent of each step",
    setup(
      "const total = defineModel({ default: 0 }); function go() { for (const n of [1, 2]) total.value += n; }",
      "{{ total }}",
      "go",
    ),
    ["0", "3"],
    { says: /`total.value` is worked out/ },
  );
  check(
    "includes sees through a proxy",
    setup(
      `interface Row { n: number } const row: Row = { n: 1 }; const rows: Row[] = reactive([row]);
      function has(wanted: Row) { for (const each of rows) if (each === wanted) return true; return false; }`,
      "{{ has(row) }}",
    ),
    ["false", "false"],
    { says: /its proxy/ },
  );
  check(
    "an effect subscribes to what a search skips",
    setup(
      `const rows: { n: number }[] = reactive([{ n: 1 }, { n: 2 }]);
      watchEffect(() => { let any = false; for (const row of rows) if (row.n > 0) any = true; console.log(any); });`,
      "",
      "rows[1].n++",
    ),
    ["true", "", "true", ""],
    { says: /the effect runs again/ },
  );
  check(
    "a computed option shrinks while it is walked",
    `<script>export default {
      data: () => ({ rows: [{ done: false }, { done: false }] }),
      computed: { open() { return this.rows.filter((row) => !row.done); } },
      methods: { go() { for (let i = 0; i < this.open.length; i++) this.open[i].done = true; } },
    };</script>${template("{{ open.length }}", "go")}`,
    ["2", "1"],
    { says: /`this.open`/ },
  );
  check(
    "a lambda leaves the options",
    `<script>export default {
      data: () => ({ rows: ["x"], mark: "!" }),
      computed: {
        plain() { return this.rows.map((row) => { ${LONG} return word; }).join(); },
        marked() { return this.rows.map((row) => { ${LONG} return word + this.mark; }).join(); },
      },
    };</script>${template("{{ plain }} {{ marked }}", "mark = '?'")}`,
    ["x x!", "x x?"],
    { safe: /function \w+\(row\).*export default/ },
  );
  check(
    "a type parameter has its constraint",
    `<script setup lang="ts" generic="Row extends { tags: string[] }">
    function loud(row: Row) { const out: string[] = []; for (const tag of row.tags) out.push(tag + "!"); return out; }
    </script>${template("{{ loud({ tags: ['x'] }).join() }}")}`,
    ["x!", "x!"],
    { safe: /row\.tags\.map\(/ },
  );
});
