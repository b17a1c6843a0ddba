import assert from "node:assert/strict";
import { examineAndRun } from "../../support/run";
import { doubts, proves } from "./support";

describe("a result whose type is narrower than what a built-in gives", () => {
  const folding = (base, start) => `type Branded = ${base} & { readonly brand: true };
export function fold(parts: Branded[]): Branded {
  let all = ${start} as Branded;
  for (const part of parts) all = (all + part) as Branded;
  return all;
}
console.log(fold([${start} as Branded]));`;
  for (const [base, start] of [
    ["number", "0"],
    ["string", '""'],
  ])
    it(`keeps the cast to a branded ${base}`, () => {
      const [{ choices }] = examineAndRun(folding(base, start));
      assert.match(choices[0].edits.map(({ text }) => text).join(), /\+ part\) as Branded/);
    });
  doubts(
    "is no count",
    "count",
    /does not take every number/,
    `let level: 0 | 1 | 2 = 0;
for (const user of users) if (user.age > 40) level++;
console.log(level);`,
  );
  proves(
    "guides a template into a Set",
    "map-to-set",
    `const keys = new Set<\`\${number}px\`>();
for (const user of users) keys.add(\`\${user.age}px\`);
console.log(keys);`,
  );
});
