import { doubts, proves } from "./support";

const adding = (head: string, place: string, input = "[8, 8, -5]") => `${head}
function add(amounts: number[]) {
  for (const amount of amounts) ${place} += amount; // here
  return ${place.startsWith("tills") ? "tills" : place};
}
console.log(add(${input}));`;

describe("one store in place of one for each element", () => {
  proves("a plain property", "sum", adding("const till = { total: 0 };", "till.total"));
  doubts(
    "a setter",
    "sum",
    /has a setter/,
    adding(
      "const till = { n: 0, get total() { return this.n; }, set total(n) { this.n = Math.min(n, 10); } };",
      "till.total",
    ),
  );
  doubts(
    "a typed array's slot",
    "sum",
    /rounds or wraps/,
    adding("const levels = new Uint8ClampedArray(1);", "levels[0]"),
  );
  doubts(
    "a slot that may be empty",
    "sum",
    /has a value/,
    adding("const totals: Record<string, number> = {};", "totals['a']", "[]"),
  );
  doubts(
    "an owner that may be missing",
    "sum",
    /`tills\['a'\]` is there/,
    adding("const tills: Record<string, { total: number }> = {};", "tills['a'].total", "[]"),
  );
  doubts(
    "a slot of the array that is walked",
    "sum",
    /while the loop walks it|has a value/,
    adding("", "amounts[1]"),
  );
  doubts(
    "a namesake on another owner",
    "sum",
    /does not read it/,
    `function add(rows: { n: number }[], total: { n: number }) {
       for (const row of rows) total.n += row.n;
       return total;
     }
     console.log(add([{ n: 1 }], { n: 1 }));`,
  );
  doubts(
    "a caller's Set, where a step may throw",
    "map-add-all-helper",
    /does not read it or throw/,
    `function admit(guests: Set<number>, ids: string[]) { for (const id of ids) guests.add(JSON.parse(id)); }
     const guests = new Set<number>();
     try { admit(guests, ["1", "{"]); } catch { console.log(guests); }`,
  );
  doubts(
    "a Set whose add is overridden",
    "filter-add-all-helper",
    /plain Set/,
    `let added = 0;
     class Counted extends Set<number> { add(id: number) { added++; return super.add(id); } }
     function admit(guests: Set<number>, ids: number[]) { for (const id of ids) if (added < id) guests.add(id); }
     admit(new Counted(), [1, 2]);
     console.log(added);`,
  );
  doubts(
    "a cached length, where elements are taken out",
    "remove-where-helper",
    /changes what/,
    `const sizes = [2, 2, 1];
     for (let count = sizes.length, i = count - 1; i >= 0; i--) if (sizes[i] < count) sizes.splice(i, 1);
     console.log(sizes);`,
  );
  doubts(
    "a pattern that reads the target",
    "sum",
    /`{ n }` does not read it/,
    `function add(rows: { n: number }[], total: { n: number }) {
       for (const { n } of rows) total.n += n;
       return total;
     }
     const row = { n: 1 };
     console.log(add([row, row], row));`,
  );
  doubts(
    "a Set that is read under another name",
    "filter-add-all-helper",
    /under another name/,
    `export function admit(guests: Set<number>, room: { inside: Set<number> }, ids: number[]) {
       for (const id of ids) if (room.inside.size < id + 1) guests.add(id); // here
       return guests;
     }
     const inside = new Set([0]);
     console.log([inside].map((guests) => admit(guests, { inside }, [1, 2])));`,
  );
  proves(
    "a Set, and an array that is read",
    "filter-add-all-helper",
    `export function admit(guests: Set<number>, room: { seats: number[] }, ids: number[]) {
       for (const id of ids) if (room.seats.length > id) guests.add(id);
       return guests;
     }
     console.log(admit(new Set([5]), { seats: [1, 2] }, [1, 2]));`,
  );
  doubts(
    "a source that replaces the target's owner",
    "join",
    /`page` \(through `load\(\)`\) changes/,
    `let page = { text: "a" };
     function load() { page = { text: "b" }; return ["c"]; }
     function show() { for (const part of load()) page.text += part; }
     show();
     console.log(page);`,
  );
  doubts("an array's length", "sum", /a plain property/, adding("const slots = [1];", "slots.length"));
  doubts(
    "a var in an outer loop that a function keeps",
    "map",
    /keeps its value/,
    `const readers: (() => number[])[] = [];
     for (const base of [1, 2]) {
       var sums: number[] = [];
       for (const n of [1]) sums.push(n + base); // here
       readers.push(() => sums);
     }
     console.log(readers[0]());`,
  );
  doubts(
    "a var with no first value, in an outer loop",
    "find",
    /keeps its value/,
    `for (const least of [1, 2]) {
       var hit: number | undefined;
       for (const n of [1, 2]) if (n > least) { hit = n; break; } // here
       console.log(hit);
     }`,
  );
});

describe("a getter that picks its object by what the loop changes", () => {
  const lanes = (loop: string) => `class Lanes {
      fast = [1];
      slow = [2];
      get next() { return this.fast.length > 0 ? this.fast : this.slow; }
      run() { ${loop} }
    }
    const lanes = new Lanes();
    lanes.run();
    console.log(lanes);`;
  doubts(
    "is drained",
    "drain-for-of-helper",
    /runs a getter/,
    lanes("while (this.next.length) { const job = this.next.shift()!; console.log(job); }"),
  );
  doubts("is pushed to", "map", /runs a getter/, lanes("for (const job of [3, 4]) this.next.push(job * 2);"));
});
