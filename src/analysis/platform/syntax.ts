import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { isJavaScript } from "../types";
import { hasTypeScript, libHasMethod } from "./compiler";

/** Syntax that a rewrite may bring into a file. `iteration` is a spread of, or a for-of over, what is not an array. */
export type Syntax = "iteration" | "generator" | "async-generator" | "for-await" | "nullish";

interface Needs {
  /** What it is called in a message. */
  readonly name: string;
  readonly typescript: readonly [major: number, minor: number];
  /** A method of the same edition: JavaScript runs as it stands, and its `lib` tells what it runs on. */
  readonly witness: readonly [owner: string, method: string];
  /** Its types come from the `lib`, and ES5 output has it only with `downlevelIteration`. */
  readonly iterates?: boolean;
  readonly feature: string;
}

const SYNTAX: Readonly<Record<Syntax, Needs>> = {
  iteration: {
    name: "iterators",
    typescript: [2, 3],
    witness: ["Array", "entries"],
    iterates: true,
    feature: "statements.for_of",
  },
  generator: {
    name: "generators",
    typescript: [3, 6],
    witness: ["Generator", "next"],
    iterates: true,
    feature: "statements.generator_function",
  },
  "async-generator": {
    name: "async generators",
    typescript: [3, 6],
    witness: ["AsyncGenerator", "next"],
    iterates: true,
    feature: "statements.async_generator_function",
  },
  "for-await": {
    name: "`for await`",
    typescript: [2, 3],
    witness: ["AsyncIterator", "next"],
    iterates: true,
    feature: "statements.for_await_of",
  },
  nullish: {
    name: "`?.` and `??`",
    typescript: [3, 7],
    witness: ["String", "matchAll"],
    feature: "operators.optional_chaining",
  },
};

/** Why the syntax cannot be written in this file, as a sentence for a refusal. */
export function syntaxLacking(context: FileContext, syntax: Syntax): string | undefined {
  const { name, typescript, witness, iterates, feature } = SYNTAX[syntax];
  const isCompiled = !isJavaScript(context.file);
  if (isCompiled && !hasTypeScript(context, ...typescript)) return `the project's TypeScript has no ${name}`;
  if ((iterates || !isCompiled) && !libHasMethod(context, ...witness))
    return `the project's \`lib\` has no ${name}`;
  const { target = ts.ScriptTarget.Latest, downlevelIteration } = context.program.getCompilerOptions();
  if (isCompiled && iterates && target < ts.ScriptTarget.ES2015 && !downlevelIteration)
    return `the project's \`target\` has no ${name}`;
  const runtime = isCompiled
    ? undefined
    : context.ownPackage?.runtimes().find((each) => each.runsSource && each.lacks(feature));
  return runtime && `${runtime.name} has no ${name}`;
}

/** Spread and for-of work on any iterable, not only on arrays. */
export function canIterateAnything(context: FileContext): boolean {
  return !syntaxLacking(context, "iteration");
}

export function canUseNullishSyntax(context: FileContext): boolean {
  return !syntaxLacking(context, "nullish");
}
