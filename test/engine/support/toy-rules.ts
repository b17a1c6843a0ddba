import { ts } from "ts-morph";
import type { FileContext } from "../../../src/analysis/context";
import type { Edit } from "../../../src/data/finding";
import type { FindingKind } from "../../../src/data/rules";
import type { Advice, Candidate, Draft, Finder } from "../../../src/refactors/finder";

/**
 * Rules that do what the code tells them, so that the engine is tested apart from the real ones.
 * - `typeOf(x)` is a finding whose message is the type of `x`.
 * - `become("code", ...options)` is a statement whose rewrite is `code`. In it, `FRESH` is a name that the file lacks.
 * - `facts()` reports what the engine says of the file.
 * - `fail("throw" | "hang" | "crash" | "hoard" | "dawdle")` does that when it is examined.
 * - A for-of becomes a `while (false)` with the same body.
 */
export const toyFinder: Finder = (context, { longLambda }) => {
  const candidates: Candidate[] = [];
  const visit = (node: ts.Node) => {
    if (ts.isForOfStatement(node)) candidates.push(loopCandidate(node));
    if (ts.isCallExpression(node) && ts.isIdentifier(node.expression)) {
      candidates.push(...callCandidates(context, node, node.expression.text, longLambda));
    }
    ts.forEachChild(node, visit);
  };
  visit(context.file);
  return candidates;
};

export const examined: string[] = [];

export const TOY_GLOBALS = `declare function typeOf(value: unknown): void;
declare function become(code: string, ...options: string[]): void;
declare function facts(): void;
declare function fail(how: string): void;\n`;

const spanOf = (node: ts.Node) => ({ start: node.getStart(), end: node.end });

function draft(message: string, edits: Edit[] = [], more: Partial<Draft> = {}, review = false): Draft {
  const choice = { id: "toy", title: "Toy", safety: review ? "review" : "safe", caveats: [] } as const;
  return {
    rule: "raw-loop",
    advice: "advised",
    message,
    choices: [{ ...choice, edits }],
    refusals: [],
    explain: () => ({ sentence: `About ${message}` }) as ReturnType<Draft["explain"]>,
    ...more,
  };
}

function loopCandidate(loop: ts.ForOfStatement): Candidate {
  const header = { start: loop.getStart(), end: loop.statement.pos };
  const examine = () => draft(loop.expression.getText(), [{ ...header, text: "while (false)" }]);
  return { rules: ["raw-loop"], header, extent: spanOf(loop), examine };
}

function callCandidates(
  context: FileContext,
  call: ts.CallExpression,
  name: string,
  longLambda: object,
): Candidate[] {
  const [first = "", ...options] = call.arguments.map((each) =>
    ts.isStringLiteralLike(each) ? each.text : "",
  );
  const option = (key: string) => options.find((each) => each.startsWith(`${key}=`))?.slice(key.length + 1);
  const rule = (option("rule") ?? "raw-loop") as FindingKind;
  const examine = {
    typeOf: () => draft(context.checker.typeToString(context.checker.getTypeAtLocation(call.arguments[0]!))),
    facts: () =>
      draft(JSON.stringify({ version: context.installedTypeScript, embedded: context.embedded, longLambda })),
    fail: () => fail(first),
    become: () => {
      examined.push(first);
      const fresh = ["a", "b", "c"].find((each) => !context.file.text.includes(`const ${each}`)) ?? "z";
      const edits = [
        { ...spanOf(call), text: first.replace("FRESH", fresh) },
        ...extraEdits(context, option("prepend")),
      ];
      return draft(
        first,
        edits,
        {
          rule,
          advice: (option("advice") ?? "advised") as Advice,
          ...(options.includes("no-choice") && { choices: [] }),
        },
        options.includes("review"),
      );
    },
  }[name];
  return examine
    ? [
        {
          rules: [rule],
          header: spanOf(call.expression),
          extent: spanOf(call),
          offerTitle: option("offer"),
          examine,
        },
      ]
    : [];
}

/** `file:code` puts code at the top of a file. */
function extraEdits({ program }: FileContext, request: string | undefined): Edit[] {
  const [, name, text = ""] = /^(.*?):(.*)$/s.exec(request ?? "") ?? [];
  const file =
    name === undefined ? undefined : program.getSourceFiles().find(({ fileName }) => fileName.endsWith(name));
  return file ? [{ start: 0, end: 0, text, path: file.fileName }] : [];
}

function fail(how: string): Draft {
  const hoard: number[][] = [];
  if (how === "crash") process.exit(7);
  if (how === "hang" || how === "dawdle")
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, how === "hang" ? Infinity : 100);
  while (how === "hoard") hoard.push(new Array(1000).fill(0.5));
  if (how === "throw") throw new Error("on purpose");
  return draft(how);
}
