import { ts } from "ts-morph";
import { createContext } from "../../../src/analysis/context";
import { applyEdits } from "../../../src/data/edits";
import { DEFAULT_LAMBDA_LIMITS } from "../../../src/data/settings";
import { FINDERS } from "../../../src/refactors";
import { contextOf, packageOf } from "../../support/examine";
import { CALLER, DRAWN, type Program } from "./grammar";
import { Runner } from "./run";

type Files = Record<string, string>;

export interface Fault {
  /** `wrong`: safe, and behaves otherwise. `broken`: does not compile. `crash`: a rule threw. */
  readonly kind: "wrong" | "broken" | "crash";
  readonly id: string;
  readonly detail: string;
}

export interface Outcome {
  readonly program: Program;
  /** Why the program itself does not compile, and was left out. */
  invalid?: string;
  readonly choices: { id: string; safety: string }[];
  readonly faults: Fault[];
}

/** An old runtime gets the helpers that stand in for newer methods. */
export const SET_UPS = {
  esnext: { lib: "esnext" },
  es2023: { lib: "es2023" },
  "es2023 in Chrome 60": { lib: "es2023", browserslist: "chrome 60" },
};

/**
 * Holds every choice for every program to its verdict. Making a checker costs as much as trying several
 * programs, so all of them share one, and all of their choices another.
 */
export function tryAll(programs: readonly Program[], setUp: string): Outcome[] {
  const outcomes = programs.map((program): Outcome => ({ program, choices: [], faults: [] }));
  for (const strict of [true, false]) {
    const group = outcomes.filter(({ program }) => (program.dialect !== "loose") === strict);
    if (group.length > 0) tryGroup(group, { ...SET_UPS[setUp], compilerOptions: { strict } });
  }
  return outcomes;
}

function tryGroup(outcomes: Outcome[], sample) {
  const originals = compile(
    outcomes.map(({ program }) => program.files),
    sample,
  );
  const rewrites = outcomes.flatMap((outcome, at) => {
    outcome.invalid = errorIn(originals[at], [mainOf(outcome.program.files)]);
    return outcome.invalid ? [] : rewritesOf(outcome, originals[at], sample);
  });
  const compiled = compile(
    rewrites.map(({ files }) => withoutCaller(files)),
    sample,
  );
  const runner = new Runner();
  const before = new Map<Outcome, string[]>();
  rewrites.forEach(({ outcome, id, safety, files, changed }, at) => {
    const fail = (kind: Fault["kind"], why: string) =>
      outcome.faults.push({ kind, id, detail: `${why}\n${changed.map((name) => files[name]).join("\n")}` });
    outcome.choices.push({ id, safety });
    const error = errorIn(compiled[at], changed);
    if (error) return fail("broken", error);
    if (safety !== "safe") return;
    const had = before.get(outcome) ?? runner.behaviourOf(outcome.program.files);
    before.set(outcome, had);
    const has = runner.behaviourOf(files);
    const line = [...had, undefined].findIndex((text, index) => text !== has[index]);
    if (line >= 0) fail("wrong", `line ${line + 1} was ${had[line]} and is ${has[line]}`);
  });
}

interface Compiled {
  readonly program: ts.Program;
  readonly folder: string;
}

/** Each project gets a folder, and a view of the program in which the other folders are missing. */
function compile(projects: Files[], sample): Compiled[] {
  const pathsOf = (files: Files, at: number) => Object.keys(files).map((name) => `/${at}/${name}`);
  const entries = projects.flatMap((files, at) =>
    Object.entries(files).map(([name, text]) => [`/${at}/${name}`, text]),
  );
  const { program } = contextOf("", { ...sample, files: Object.fromEntries(entries) });
  const libraries = program.getSourceFiles().filter((file) => file.isDeclarationFile);
  return projects.map((files, at) => {
    const own = [...libraries, ...pathsOf(files, at).map(program.getSourceFile)];
    return { program: { ...program, getSourceFiles: () => own }, folder: `/${at}/` };
  });
}

function errorIn({ program, folder }: Compiled, names: string[]): string | undefined {
  try {
    const [error] = names
      .map((name) => program.getSourceFile(folder + name))
      .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]);
    return error && `TS${error.code}: ${ts.flattenDiagnosticMessageText(error.messageText, " ")}`;
  } catch (error) {
    return `the compiler failed: ${error.message}`;
  }
}

function rewritesOf(outcome: Outcome, { program, folder }: Compiled, sample) {
  const { files } = outcome.program;
  const main = mainOf(files);
  const context = createContext(program, program.getSourceFile(folder + main), {
    ownPackage: packageOf(sample),
  });
  const text = withoutCaller(files)[main];
  // The helpers and the caller are alike in all programs, so their loops and lambdas are left out.
  const isDrawn = ({ header }) => header.start >= text.indexOf(DRAWN) && header.start < text.length;
  const choicesOf = (candidate) => {
    try {
      return candidate.examine(() => true)?.choices ?? [];
    } catch (error) {
      outcome.faults.push({ kind: "crash", id: candidate.rules[0], detail: error.stack });
      return [];
    }
  };
  return FINDERS.flatMap((finder) => finder(context, { longLambda: DEFAULT_LAMBDA_LIMITS }))
    .filter(isDrawn)
    .flatMap(choicesOf)
    .map(({ id, safety, edits }) => {
      const editsOf = (name: string) => edits.filter(({ path = folder + main }) => path === folder + name);
      const changed = Object.keys(files).filter((name) => editsOf(name).length > 0);
      const after = Object.fromEntries(changed.map((name) => [name, applyEdits(files[name], editsOf(name))]));
      return { outcome, id, safety, changed, files: { ...files, ...after } };
    });
}

function mainOf(files: Files) {
  return "main.js" in files ? "main.js" : "main.ts";
}

/** No choice touches the caller, and checking it again for each would double the time. */
function withoutCaller(files: Files): Files {
  return { ...files, [mainOf(files)]: files[mainOf(files)].split(CALLER)[0] };
}
