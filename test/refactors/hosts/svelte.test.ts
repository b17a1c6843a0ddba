import { componentChecker, LONG, switchOf } from "./support";

const app = (script: string, shown: string, click = "go()") =>
  `<script lang="ts">\n${script}\n</script>\n<button on:click={() => { ${click} }}>go</button><p>${shown}</p>`;

describe("Svelte without runes: assignments", () => {
  const check = componentChecker("svelte4", "svelte5");

  check(
    "fill assigns nothing",
    app(
      "let seats = [1, 2]; function go() { for (let i = 0; i < seats.length; i++) seats[i] = 0; }",
      "{seats}",
    ),
    ["1,2", "0,0"],
    { says: /assigns through `seats`/ },
  );
  check(
    "a constant's member is state too",
    app(
      "const hall = { seats: [1, 2] }; function go() { for (let i = 0; i < hall.seats.length; i++) hall.seats[i] = 0; }",
      "{hall.seats}",
    ),
    ["1,2", "0,0"],
    { says: /assigns through `hall`/ },
  );
  check(
    "a named element hides the write",
    app(
      "let rows = [{ n: 1 }]; function go() { for (let i = 0; i < rows.length; i++) rows[i].n++; }",
      "{rows[0].n}",
    ),
    ["1", "2"],
    { says: /assigns through `rows`/ },
  );
  check(
    "a found element hides the write",
    app(
      `let rows = [{ n: 1 }, { n: 2 }];
      function go() { for (let i = 0; i < rows.length; i++) if (rows[i].n > 1) { rows[i].n = 9; break; } }`,
      "{rows[1].n}",
    ),
    ["2", "9"],
    { says: /assigns through `rows`/ },
  );
  check(
    "only a label watches the variable",
    app(
      `let seats = [1, 2]; let text = ""; $: text = seats.join("+");
      function go() { for (let i = 0; i < seats.length; i++) seats[i] = 0; }`,
      "{text}",
    ),
    ["1+2", "0+0"],
    { says: /assigns through `seats`/ },
  );
  check(
    "a label declares the variable",
    app(
      `let first = "a"; $: letters = [{ text: first }];
      function go() { for (let i = 0; i < letters.length; i++) letters[i].text = "b"; }`,
      "{letters[0].text}",
    ),
    ["a", "b"],
    { says: /assigns through `letters`/ },
  );
  check(
    "an assignment after the loop still redraws",
    app(
      "let seats = [1, 2]; function go() { for (let i = 0; i < seats.length; i++) seats[i] = 0; seats = seats; }",
      "{seats}",
    ),
    ["1,2", "0,0"],
    { safe: /seats\.fill\(0\)/ },
  );
  check(
    "nothing needs redrawing before the first draw",
    app("const seats = [1, 2]; for (let i = 0; i < seats.length; i++) seats[i] = 0;", "{seats}", ""),
    ["0,0", "0,0"],
    { safe: /seats\.fill\(0\)/ },
  );
  check(
    "a local of the same name is no state",
    app(
      `let seats = [1, 2]; function go() { seats = cleared([3, 4]); }
      function cleared(seats: number[]) { for (let i = 0; i < seats.length; i++) seats[i] = 0; return seats; }`,
      "{seats}",
    ),
    ["1,2", "0,0"],
    { safe: /seats\.fill\(0\)/ },
  );
  check(
    "a loop over locals is rewritten",
    app(
      `let sizes = [1, 2]; function go() { const next: number[] = []; for (const size of sizes) next.push(size * 2); sizes = next; }`,
      "{sizes}",
    ),
    ["1,2", "2,4"],
    { safe: /sizes\.map\(/ },
  );
  check(
    "a sum still assigns its variable",
    app(
      "let total = 0; const sizes = [1, 2]; function go() { for (const size of sizes) total += size; }",
      "{total}",
    ),
    ["0", "3"],
    { safe: /total = sizes\.reduce\(/ },
  );
  check(
    "two functions that differ in what they assign through",
    app(
      ["left", "right"]
        .map(
          (name) => `const ${name} = [1]; function ${name}Set(n: number) {
            try { console.log("start", n, n * 2); ${name}[0] = n; console.log("end", n, n * 3); }
            catch { console.log("failed", n, n * 4); }
          }`,
        )
        .join("\n"),
      "{left} {right}",
      "leftSet(5)",
    ),
    ["1 1", "start 5 10", "end 5 15", "5 1"],
    { says: /assignment through `left`/ },
  );
  check(
    "the markup leaves holes",
    app(
      "const seats = [1]; function go() { for (const seat of seats) console.log(seat); }",
      "",
      "seats[2] = 3; go()",
    ),
    ["", "1", "", "3", ""],
    { says: /the markup writes to slots of `seats`/ },
  );
  check(
    "the markup shows a counter",
    app(
      "const sizes = [1, 2]; let i = 0; while (i < sizes.length) { console.log(sizes[i]); i++; }",
      "{i}",
      "",
    ),
    ["1", "2", "2", "2"],
    { says: /`i`/ },
  );
});

describe("Svelte without runes: labels", () => {
  const check = componentChecker("svelte4", "svelte5");

  check(
    "a labelled loop keeps its label",
    app("let sizes = [1]; $: for (const size of sizes) console.log(size);", "{sizes}", "sizes = [5]"),
    ["1", "1", "5", "5"],
    { says: /`\$:` makes Svelte run/ },
  );
  check(
    "a labelled chain stays one statement",
    app("let sizes = [1]; $: sizes.forEach((size) => console.log(size));", "", "sizes = [5]"),
    ["1", "", "5", ""],
    { says: /`\$:` makes Svelte run/ },
  );
  check(
    "a loop in a labelled block is rewritten",
    app(
      `let sizes = [1, 2]; let text = "";
      $: { const twice: number[] = []; for (const size of sizes) twice.push(size * 2); text = twice.join(); }`,
      "{text}",
      "sizes = [5]",
    ),
    ["2,4", "10"],
    { safe: /sizes\.map\(/ },
  );
  check(
    "a result that the markup also assigns",
    app(
      `export let sizes = [1, 2]; let total = 0; $: { total = 0; for (const size of sizes) total += size; }`,
      "{total}",
      "total = 50",
    ),
    ["3", "3"],
    { says: /`total` is also assigned elsewhere/ },
  );
  check(
    "an extracted lambda takes a dependency along",
    app(
      `const rows = ["x", "y"]; let wanted = "x";
      $: shown = rows.filter((row) => { ${LONG} return word === wanted; });`,
      "{shown}",
      'wanted = "y"',
    ),
    ["x", "y"],
    { says: /no longer mention `wanted`/ },
  );
  check(
    "a lambda that reads only constants is extracted",
    app(
      `let rows = ["x"]; const mark = "!"; $: shown = rows.map((row) => { ${LONG} return word + mark; });`,
      "{shown}",
      'rows = ["y"]',
    ),
    ["x!", "y!"],
    { safe: /rows\.map\(\w+\)/ },
  );
  check(
    "an extracted lambda takes an assignment along",
    app(
      `let rows = ["x"]; let last = ""; $: loud = last + "!";
      $: rows.forEach((row) => { ${LONG} last = word; });`,
      "{loud}",
      'rows = ["y"]',
    ),
    ["x!", "y!"],
    { says: /`last`/ },
  );
  check(
    "a table takes a dependency along",
    app(
      `let key = "a"; let size = 1; let text = "";
      $: { switch (key) {
        case "a": text = size + " m"; break;
        case "b": text = size * 10 + " dm"; break;
        case "c": text = size * 100 + " cm"; break;
        case "d": text = size * 1000 + " mm"; break;
      } }`,
      "{text}",
      "size = 2",
    ),
    ["1 m", "2 m"],
    { safe: /\$: \{ const \w+ = new Map/ },
  );
});

describe("Svelte: props, stores and module scripts", () => {
  const check = componentChecker("svelte4", "svelte5");
  const store = (value: string) =>
    `import { writable } from "svelte/store"; const list = writable(${value});`;

  check(
    "a prop is not fixed",
    app(
      `export let color = "green"; function show(text: string) { console.log(text); }
      const go = () => show(color);`,
      "{color}",
      "setTimeout(go)",
    ).replace("<button", "<button></button><button"),
    ["red", "blue", "blue", "blue"],
    { says: /`color`/ },
  );
  check(
    "a store's value has its type",
    app(
      `${store("[1, 2]")} function twice(_: unknown) { const out: number[] = []; for (const n of $list) out.push(n * 2); return out; }`,
      "{twice($list)}",
      "list.set([5])",
    ),
    ["2,4", "10"],
    { safe: /\$list\.map\(/ },
  );
  check(
    "an element's name does not start with a dollar",
    `<script lang="ts">import { writable } from "svelte/store"; const rows = writable([1]);
    for (let i = 0; i < $rows.length; i++) console.log($rows[i]);</script><p>{$rows}</p>`,
    ["1", "1"],
    { safe: /for \(const [a-z]\w* of \$rows\)/ },
  );
  check(
    "fill tells no subscriber",
    app(
      `${store("[1, 2]")} function go() { for (let i = 0; i < $list.length; i++) $list[i] = 0; }`,
      "{$list}",
    ),
    ["1,2", "0,0"],
    { says: /assign\w* through `\$list`/ },
  );
  check(
    "subscribers hear of each step",
    app(
      `${store("0")} list.subscribe((n) => console.log(n)); function go() { for (const n of [1, 2]) $list += n; }`,
      "{$list}",
    ),
    ["0", "0", "1", "3", "3"],
    { says: /subscribers of `\$list`/ },
  );
  check(
    "a derived store follows the one that is written",
    app(
      `import { derived, writable } from "svelte/store"; const last = writable(0); const twice = derived(last, (n) => n * 2);
      const note = (n: number) => ($last = n) > 0;
      function go() { const out: number[] = []; for (const n of [1, 2]) if (note(n)) out.push($twice); console.log(out); }`,
      "",
    ),
    ["", "2,4", ""],
    { says: /`\$twice` is worked out/ },
  );
  check(
    "a table stays in the script of its code",
    `<script context="module" lang="ts">export const first = 1;</script>
    <script lang="ts">function label(key: string) { ${switchOf()} }</script><p>{label("b")}</p>`,
    ["B"],
    { safe: /<script lang="ts">\s*const \w+ = new Map/ },
  );
  check(
    "a function of the module script that the instance calls first",
    `<script lang="ts">const text = label("b");</script>
    <script context="module" lang="ts">function label(key: string) { ${switchOf()} } label("a");</script><p>{text}</p>`,
    ["B"],
    { safe: /\(key: string\) \{ const \w+ = new Map/ },
  );
});
