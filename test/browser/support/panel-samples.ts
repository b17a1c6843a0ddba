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
  refused: { line: 27, heading: /and run await send\(text\) for each\.$/ },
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
