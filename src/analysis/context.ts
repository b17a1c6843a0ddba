import type { ts } from "ts-morph";

export interface Version {
  readonly major: number;
  readonly minor: number;
}

/** The oldest release of a browser, or of Node.js, that the code must run on. */
export interface Runtime {
  /** For messages: "Safari 14". */
  readonly name: string;
  /** Node.js runs JavaScript as it is written, while a browserslist is there to tell a compiler what to write. */
  readonly runsSource: boolean;
  /** Takes a path in MDN's data, such as `builtins.Array.findLast`. What the data does not list is not lacking. */
  lacks(feature: string): boolean;
}

export interface Dependency {
  /** The installed one or, before an install, the lowest that is asked for. */
  readonly version?: Version;
  /** Only in `devDependencies`, so it is missing where the package is installed for use. */
  readonly isDevOnly: boolean;
  /** An import of it from this file would be typed. */
  readonly hasTypes: boolean;
}

/** What the package that holds a file says of itself. It is read from disk on first use. */
export interface OwnPackage {
  runtimes(): readonly Runtime[];
  dependency(name: string): Dependency | undefined;
}

/** One version of one file in its program. */
export interface FileContext {
  readonly file: ts.SourceFile;
  readonly program: ts.Program;
  /** Made on first use: ask only where syntax has found a candidate. */
  readonly checker: ts.TypeChecker;
  /** The project's own TypeScript, which may infer less than the bundled one. */
  readonly installedTypeScript?: Version;
  readonly ownPackage?: OwnPackage;
  /** The script of a Vue or Svelte file, whose template can read and write top-level names. */
  readonly embedded: boolean;
}

export function createContext(
  program: ts.Program,
  file: ts.SourceFile,
  host: Partial<Pick<FileContext, "installedTypeScript" | "ownPackage" | "embedded">> = {},
): FileContext {
  return {
    file,
    program,
    get checker() {
      return program.getTypeChecker();
    },
    installedTypeScript: host.installedTypeScript,
    ownPackage: host.ownPackage,
    embedded: host.embedded ?? false,
  };
}

/** Remembers a fact for as long as the object that it is about lives. */
export function memoize<Key extends object, Fact>(compute: (key: Key) => Fact): (key: Key) => Fact {
  const facts = new WeakMap<Key, Fact>();
  return (key) => {
    const known = facts.get(key);
    if (known !== undefined || facts.has(key)) return known as Fact;
    const fact = compute(key);
    facts.set(key, fact);
    return fact;
  };
}

/** For facts that rest on types: a node can outlive its program, so the context is part of the key. */
export function memoizeInContext<Key extends object, Fact>(
  compute: (context: FileContext, key: Key) => Fact,
): (context: FileContext, key: Key) => Fact {
  // Plain maps: they die with the context, and weak ones of this size slow the garbage collector down.
  const factsIn = memoize<FileContext, Map<Key, Fact>>(() => new Map());
  return (context, key) => {
    const facts = factsIn(context);
    if (!facts.has(key)) facts.set(key, compute(context, key));
    return facts.get(key) as Fact;
  };
}
