export const PEOPLE = `export interface Person {
  name: string;
  age: number;
  active: boolean;
}

export function activeNames(people: Person[]): string[] {
  const names: string[] = [];
  for (const person of people) {
    if (person.active) {
      names.push(person.name);
    }
  }
  return names;
}

export function firstAdult(people: Person[]): Person | undefined {
  for (let i = 0; i < people.length; i++) {
    if (people[i].age >= 18) return people[i];
  }
  return undefined;
}

declare function send(text: string): Promise<void>;

export async function greetAll(people: Person[]) {
  for (const person of people) {
    if (!person.active) continue;
    const text = \`Hello, \${person.name}\`;
    await send(text);
  }
}
`;

/** Where the loops of `PEOPLE` are, and how the panel starts to tell each. */
export const LOOPS = {
  pipeline: {
    line: 9,
    heading: /^Keep the people where person\.active, take person\.name, and collect them in an array\.$/,
  },
  search: { line: 18, heading: /^Find the first of the people where people\[i\]\.age >= 18\.$/ },
  awaiting: { line: 27, heading: /and run await send\(text\) for each\.$/ },
};

export const AWKWARD_TEST = 'cell === "</script>" || cell === "a|b"';
export const AWKWARD_VALUE = "`<img src=x onerror=alert(1)>${cell}|`";

export const AWKWARD = `export function render(cells: string[]): string[] {
  const shown: string[] = [];
  for (const cell of cells) {
    if (${AWKWARD_TEST}) {
      shown.push(${AWKWARD_VALUE});
    }
  }
  return shown;
}
`;

export const BEYOND_LOOPS = `interface Tree { value: number; children: Tree[] }
function walk(node: Tree, visit: (value: number) => void): void {
  visit(node.value);
  for (const child of node.children) walk(child, visit);
}
export function show(tree: Tree) {
  walk(tree, (value) => tree.children.push({ value, children: [] }));
}
export function report(trees: Tree[], currency: string, rate: number) {
  let seen = 0;
  return trees.map((tree) => {
    const base = tree.value * rate;
    const bonus = tree.children.length;
    const total = base + bonus;
    const rounded = Math.round(total / 5) * 5;
    const padded = String(rounded).padStart(6);
    seen++;
    const label = \`\${seen}\`;
    const price = \`\${padded} \${currency}\`;
    return \`\${label} \${price}\`;
  });
}
type Level = "debug" | "info" | "warn" | "error" | "fatal";
export function colour(level: Level): string {
  switch (level) {
    case "debug": return "grey";
    case "info": return "blue";
    case "warn": return "yellow";
    case "error":
    case "fatal": return "red";
    default: return "white";
  }
}
class Counter {
  private count = 0;
  constructor(private readonly step: number) {}
  advance(times: number): number {
    return (this.count += this.step * times);
  }
}
export const first = new Counter(2).advance(1);
export function shuffle(cards: string[]) {
  cards.sort(() => Math.random() - 0.5);
}
export function tags(people: { tags: string[]; age: number }[]) {
  return people.filter((p) => p.age > 3).flatMap((p) => p.tags).reduce((n, t) => n + t.length, 0);
}
`;

/** Where in `BEYOND_LOOPS` the cursor brings up each kind of picture. */
export const OTHER_PICTURES = {
  control: { line: 2, column: 11 },
  flow: { line: 11, column: 22 },
  dispatch: { line: 25, column: 3 },
  closure: { line: 34, column: 8 },
  shuffle: { line: 43, column: 10 },
  pipeline: { line: 46, column: 66 },
};

export const ROUNDS = `export function census(ages: number[]) {
  let years = 0;
  let adults = 0;
  const infants: number[] = [];
  for (const age of ages) {
    years += age;
    if (age >= 18) adults++;
    if (age < 2) infants.push(age);
  }
  return { years, adults, infants };
}
export function divisor(a: number, b: number) {
  while (b !== 0) {
    if (a === 1) return 1;
    [a, b] = [b, a % b];
  }
  return a;
}
`;

export const ROUNDS_PICTURES = { lanes: { line: 5, column: 3 }, state: { line: 13, column: 3 } };
