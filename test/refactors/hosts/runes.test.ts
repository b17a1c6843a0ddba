import { componentChecker, LONG, switchOf } from "./support";

const app = (script: string, shown: string, click = "go()") =>
  `<script lang="ts">\n${script}\n</script>\n<button onclick={() => { ${click} }}>go</button><p>${shown}</p>`;

describe("Svelte with runes", () => {
  const check = componentChecker("svelte5");

  check(
    "state sees fill",
    app(
      "const seats: number[] = $state([1, 2]); function go() { for (let i = 0; i < seats.length; i++) seats[i] = 0; }",
      "{seats}",
    ),
    ["1,2", "0,0"],
    { safe: /seats\.fill\(0\)/ },
  );
  check(
    "a loop over derived state is rewritten",
    app(
      `let n = $state(1); const sizes: number[] = $derived([n, 2]);
      function twice() { const out: number[] = []; for (let i = 0; i < sizes.length; i++) out.push(sizes[i] * 2); return out; }`,
      "{twice()}",
      "n = 5",
    ),
    ["2,4", "10,4"],
    { safe: /sizes\.map\(/ },
  );
  check(
    "bind would freeze a derived constant",
    app(
      "let n = $state(1); const twice = $derived(n * 2); function show(value: number) { console.log(value); } const go = () => show(twice);",
      "{n}",
      "n = 5; go()",
    ),
    ["1", "10", "5"],
    { says: /`twice`/ },
  );
  check(
    "a table would freeze a prop",
    app(
      `const { color } = $props(); function label(key: string) { ${switchOf("color")} }`,
      '{label("a")}',
      "",
    ),
    ["red", "blue"],
    { safe: /new Map/ },
  );
  check(
    "state is no first value",
    app(
      `function make() { let total = $state(0); for (const n of [1, 2]) total += n; return { get total() { return total; }, add() { total++; } }; }
      const sum = make();`,
      "{sum.total}",
      "sum.add()",
    ),
    ["3", "4"],
    { says: /`\$state` is no ordinary call/ },
  );
  check(
    "state that each round declares",
    app(
      `const rows: { n: number }[] = []; for (const n of [1, 2]) { const row: { n: number } = $state({ n }); if (row.n > 0) rows.push(row); }`,
      "{rows[0].n}",
      "rows[0].n++",
    ),
    ["1", "2"],
    { safe: /const row: \{ n: number \} = \$state\(/ },
  );
  check(
    "a lambda may leave its $derived",
    app(
      `let rows: string[] = $state(["x"]); let mark = $state("!"); const shown = $derived(rows.map((row) => { ${LONG} return word + mark; }));`,
      "{shown}",
      'mark = "?"',
    ),
    ["x!", "x?"],
    { safe: /\$derived\(rows\.map\(\w+\)\)/ },
  );
  check(
    "a derived list shrinks while it is walked",
    app(
      `const rows: { done: boolean }[] = $state([{ done: false }, { done: false }]);
      const open = $derived(rows.filter((row) => !row.done)) as { done: boolean }[];
      function go() { for (let i = 0; i < open.length; i++) open[i].done = true; }`,
      "{open.length}",
    ),
    ["2", "1"],
    { says: /`open`/ },
  );
  check(
    "a derived value follows the running total",
    app(
      "let total = $state(0); const bonus: number = $derived(total * 10); function go() { for (const n of [1, 2]) total += n + bonus; }",
      "{total}",
    ),
    ["0", "13"],
    { says: /`bonus` is worked out/ },
  );
  check(
    "an effect subscribes to what a search skips",
    app(
      `const rows: { n: number }[] = $state([{ n: 1 }, { n: 2 }]);
      $effect(() => { let any = false; for (const row of rows) if (row.n > 0) any = true; console.log(any); });`,
      "",
      "rows[1].n++",
    ),
    ["true", "", "true", ""],
    { says: /the effect runs again/ },
  );
  check(
    "a module has runes too",
    {
      "sum.svelte.ts": `export function make() {
        let total = $state(0); for (const n of [1, 2]) total += n;
        const twice = $derived(total * 2);
        const show = (value: number) => console.log(value);
        return { add() { total++; }, report: () => show(twice) };
      }`,
      "App.svelte": app(
        'import { make } from "./sum.svelte"; const sum = make();',
        "",
        "sum.add(); sum.report()",
      ),
    },
    ["", "8", ""],
    { says: /`\$state` is no ordinary call/ },
  );
  check(
    "a derived field of another module",
    {
      "steps.ts": `import type { Sum } from "./sum.svelte";
        export function steps(sum: Sum) {
          const out: number[] = [];
          const add = (n: number) => (sum.total += n) > 0;
          for (const n of [1, 2]) if (add(n)) out.push(sum.twice);
          return out;
        }`,
      "sum.svelte.ts":
        "export class Sum { total: number = $state(0); readonly twice: number = $derived(this.total * 2); }",
      "App.svelte": app(
        'import { Sum } from "./sum.svelte"; import { steps } from "./steps";',
        "",
        "console.log(steps(new Sum()))",
      ),
    },
    ["", "2,6", ""],
    { says: /`sum.twice` is worked out/ },
  );
});
