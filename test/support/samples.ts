/** Code that the editor and browser tests share. */
export const FILTER_MAP = `export function activeNames(people: { name: string; active: boolean }[]): string[] {
  const names: string[] = [];
  for (const person of people) {
    if (person.active) names.push(person.name);
  }
  return names;
}
`;

export const SOME = `export function hasNegative(values: number[]): boolean {
  for (const value of values) {
    if (value < 0) return true;
  }
  return false;
}
`;

export const UNTYPED = `export function idsOf(rows) {
  const ids = [];
  for (const row of rows) {
    ids.push(row.id);
  }
  return ids;
}
`;

export const AWAITING = `export async function saveAll(names: string[]) {
  for (const name of names) {
    await save(name);
  }
}
declare function save(name: string): Promise<void>;
`;

export const CHAIN =
  /return people\s*\.filter\(\(person\) => person\.active\)\s*\.map\(\(person\) => person\.name\);/;
