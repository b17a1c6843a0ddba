import ts from "typescript";

const SHOP = `const people = [{ name: "Ada", age: 36 }, { name: "Bo", age: 9 }, { name: "<img src=x>", age: 20 }];

function adults(all = people) {
  const names = [];
  for (const person of all) {
    if (person.age >= 18) {
      names.push(person.name.toUpperCase());
    }
  }
  return names;
}

function greetings() {
  return people.filter((person) => person.age >= 18).map((person) => "Hi " + person.name);
}

function steps(n) {
  let count = 0;
  while (n !== 1) {
    if (count > 99) return -1;
    if (n % 2 === 0) n /= 2;
    else n = 3 * n + 1;
    count++;
  }
  return count;
}

async function slowly(delays) {
  const done = [];
  for (const delay of delays) {
    const answer = await new Promise((resolve) => setTimeout(resolve, delay, delay * 2));
    done.push(answer);
  }
  return done;
}

function million() {
  let sum = 0;
  for (let i = 0; i < 1e6; i++) {
    sum += i % 7;
  }
  return sum;
}

module.exports = { adults, greetings, steps, slowly, million };
`;

/** Counts every piece of its own code that runs, and patches what a careless recorder would call. */
export const NOSY = `const counts = {};
const count = (what, value) => ((counts[what] = (counts[what] ?? 0) + 1), value);
const traps = ["get", "has", "ownKeys", "getOwnPropertyDescriptor", "getPrototypeOf"];
const spy = (target) =>
  new Proxy(target, Object.fromEntries(traps.map((trap) => [trap, (...args) => count(trap, Reflect[trap](...args))])));
class Item {
  plain = 1;
  get price() { return count("getter", 5); }
  get [Symbol.toStringTag]() { return count("tag", "Item"); }
  toJSON() { return count("toJSON", 1); }
  toString() { return count("toString", ""); }
  valueOf() { return count("valueOf", 1); }
}
const items = [new Item(), spy({ price: 7 }), { get price() { return count("own getter", 1); }, inner: spy([]) }, Object.create(spy({ price: 9 }))];
const isDear = (item) => count("call", item.price > 2);

function run() {
  const patched = [[JSON, "stringify"], [Object, "keys"], [Reflect, "getOwnPropertyDescriptor"], [Array.prototype, "map"], [Array.prototype, "join"], [String.prototype, "slice"], [globalThis, "setTimeout"]];
  const originals = patched.map(([owner, name]) => owner[name]);
  patched.forEach(([owner, name], index) => (owner[name] = function (...args) { return count(name, originals[index].apply(this, args)); }));
  const prepare = Error.prepareStackTrace;
  Error.prepareStackTrace = () => count("prepareStackTrace", "");
  const prices = [];
  for (const item of items) {
    if (isDear(item)) prices.push(item.price);
  }
  const doubled = items.filter((item) => item.price > 2).map((item) => item.price * 2);
  Error.prepareStackTrace = prepare;
  patched.forEach(([owner, name], index) => (owner[name] = originals[index]));
  return { prices, doubled, counts, globals: Reflect.ownKeys(globalThis).length };
}
module.exports = { run };
`;

const TYPED = `interface Line {
  price: number;
  quantity: number;
}
enum Currency { Euro }

const lines: Line[] = [{ price: 3, quantity: 2 }, { price: 10, quantity: 0 }, { price: 4, quantity: 5 }];

export function total(): number {
  return totalOf(lines.slice(0, 2)) + costs().length + Currency.Euro;
}

function totalOf(lines: readonly Line[]): number {
  let sum: number = 0;
  for (const line of lines) {
    if (line.quantity === 0) continue;
    const cost = (line.price as number) * line.quantity;
    sum += cost;
  }
  return sum;
}

function costs(): number[] {
  return lines
    .filter((line): boolean => line.quantity > 0)
    .map((line) => line.price * line.quantity);
}
`;

const compiled = ts.transpileModule(TYPED, {
  fileName: "typed.ts",
  compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2020, sourceMap: true },
});

export const WATCH_FILES = {
  "shop.js": SHOP,
  "nosy.js": NOSY,
  "typed.ts": TYPED,
  "out/typed.js": compiled.outputText,
  "out/typed.js.map": compiled.sourceMapText.replace('"typed.ts"', '"../typed.ts"'),
};
