import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { contextFor, filesMentioning } from "../project/files";
import { hasModifier, quoted } from "../syntax";
import type { Functor } from "./functor";
import { Tracker, type Usage } from "./tracker";

const { SyntaxKind } = ts;

export interface Users {
  readonly usages: readonly Usage[];
  readonly concerns: readonly Concern[];
}

/** Follows every instance from its `new` to the calls of its method; anything else that happens to one is an obstacle. */
export function usersOf(context: FileContext, functor: Functor): Users {
  const { declaration, name } = functor;
  if (hasModifier(declaration, SyntaxKind.DefaultKeyword))
    return {
      usages: [],
      concerns: [obstacle("it is the default export, so its users cannot be found by name", name)],
    };
  const isExported = hasModifier(declaration, SyntaxKind.ExportKeyword);
  const isGlobal =
    ts.isSourceFile(declaration.parent) &&
    !!context.checker.resolveName(name.text, undefined, ts.SymbolFlags.Class, false);
  const others =
    isExported || isGlobal ? filesMentioning(context, name.text).filter((file) => file !== context.file) : [];
  const trackers = [context, ...others.map((file) => contextFor(context, file))].map(
    (each) => new Tracker(each, functor),
  );
  const concerns = [
    ...trackers.flatMap(({ concerns: found, usage: { file } }) =>
      file === context.file
        ? found
        : found.map(({ kind, text }) => ({ kind, text: `in ${file.fileName.split("/").at(-1)}, ${text}` })),
    ),
    ...(isExported || isGlobal || context.embedded
      ? [caveat(`nothing outside the files that were searched may use ${quoted(name)}`)]
      : []),
  ];
  return { usages: trackers.map(({ usage }) => usage), concerns };
}
