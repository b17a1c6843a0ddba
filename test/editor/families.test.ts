import assert from "node:assert/strict";
import { eventually } from "../support/eventually";
import {
  assertUndoes,
  executeCommand,
  expectRules,
  findAction,
  perform,
  putCursor,
  takeFirstChoice,
} from "./support/editing";
import { cleanUp, openOnly } from "./support/project";

const BIND = `function scale(factor: number, value: number): number {
  return factor * value;
}
export const double = scale.bind(null, 2);
`;

const FOR_EACH = `export function show(lines: string[]): void {
  lines.forEach((line) => {
    write(line, 1);
  });
}
declare function write(line: string, copies: number): void;
`;

const FAMILIES = [
  {
    command: "convertCallback",
    rule: "callback-api",
    cursor: "visit(count)",
    result: /function\* \w+\(from: number\)[^]*yield count;/,
    text: `export function countDown(from: number, visit: (count: number) => void): void {
  for (let count = from; count > 0; count -= 2) visit(count);
}
`,
  },
  {
    command: "extractLambda",
    rule: "long-lambda",
    cursor: "const step3",
    result: /function (\w+)\(step0: number, rate: number\): number[^]*\1\(step0, rate\)/,
    text: `export function grow(amounts: number[], rate: number): number[] {
  return amounts.map((step0) => {
${Array.from({ length: 9 }, (_, step) => `    const step${step + 1} = step${step} * rate;\n`).join("")}    return step9;
  });
}
`,
  },
  {
    command: "convertToTable",
    rule: "dispatch-chain",
    cursor: 'case "east"',
    result: /Record<Heading, number> = \{\s+north: 0,/,
    text: `type Heading = "north" | "east" | "south" | "west";
export function degrees(heading: Heading): number {
  switch (heading) {
    case "north":
      return 0;
    case "east":
      return 90;
    case "south":
      return 180;
    case "west":
      return 270;
  }
}
`,
  },
  {
    command: "convertFunctor",
    rule: "functor-class",
    cursor: "return value",
    result: /function \w+\(limit: number\) \{\n {2}return \(value: number\)/,
    text: `class Above {
  constructor(private readonly limit: number) {}
  test(value: number): boolean {
    return value > this.limit;
  }
}
const above = new Above(3);
export const isAbove = above.test(4);
`,
  },
  {
    command: "fixShuffle",
    rule: "biased-shuffle",
    cursor: "Math.random",
    result: /Math\.floor\(Math\.random\(\) \* \(i \+ 1\)\)/,
    text: `export function mix(cards: string[]): void {
  cards.sort(() => Math.random() - 0.5);
}
`,
  },
  { command: "convertBind", cursor: "bind(", result: /\(value: number\) => scale\(2, value\)/, text: BIND },
  {
    command: "convertToLoop",
    cursor: "write(line, 1)",
    result: /for \(const line of lines\)/,
    text: FOR_EACH,
  },
];

describe("beyond loops", () => {
  afterEach(cleanUp);

  for (const { command, rule, cursor, result, text } of FAMILIES) {
    it(`${command} rewrites the code around the cursor in one undo step`, async () => {
      const document = await openOnly("a.ts", text);
      if (rule) await expectRules(document, [rule]);
      putCursor(document, cursor);
      await takeFirstChoice(`noRawLoops.${command}`);
      assert.match(document.getText(), result);
      await assertUndoes(document, text);
    });
  }

  it("a rewrite on request is a refactoring, with no diagnostic", async () => {
    const document = await openOnly("a.ts", BIND);
    const action = await findAction(document, "bind(", /lambda/, "refactor.rewrite");
    await expectRules(document, []);
    await perform(action);
    await eventually(() => assert.match(document.getText(), /=> scale\(2, value\)/));
  });

  it("Fix All in File leaves them alone", async () => {
    const text = FAMILIES.map((family) => family.text).join("\n");
    const document = await openOnly("a.ts", text);
    await expectRules(
      document,
      FAMILIES.flatMap(({ rule }) => rule ?? []),
    );
    await executeCommand("noRawLoops.fixAllInFile");
    assert.equal(document.getText(), text);
  });
});
