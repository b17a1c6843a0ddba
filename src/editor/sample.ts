import * as vscode from "vscode";

const SAMPLE = `interface Person {
  name: string;
  active: boolean;
}

// Put the cursor on an underlined header and open the light bulb.
export function activeNames(people: Person[]): string[] {
  const names: string[] = [];
  for (const person of people) {
    if (person.active) names.push(person.name);
  }
  return names;
}

export function isKnown(people: Person[], name: string): boolean {
  for (let i = 0; i < people.length; i++) {
    if (people[i].name === name) return true;
  }
  return false;
}
`;

/** For the walkthrough: some loops to try, in a document that is not saved anywhere. */
export async function openSample(): Promise<void> {
  const document = await vscode.workspace.openTextDocument({ language: "typescript", content: SAMPLE });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
}
