import type { ts } from "ts-morph";
import { type Api, located, signatureConcerns } from "../../analysis/callbacks/api";
import { separationConcerns } from "../../analysis/callbacks/pausing";
import type { Producer } from "../../analysis/callbacks/producers";
import { isCompilerDirective } from "../../analysis/syntax/comments";
import { type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { quoted } from "../../analysis/syntax";
import { removeOrphans } from "./orphans";
import type { Patch } from "./patch";
import { elementText, uninferredOf } from "./types";

/** What stands against changing the producers and all their callers, whatever they become. */
export function inPlaceConcerns(context: FileContext, api: Api): Concern[] {
  const roots = api.callers.flatMap(({ use }) => (use && "slot" in use ? [use.slot.root] : []));
  return [
    ...separationConcerns(context, api),
    ...signatureConcerns(context, api),
    ...api.group.flatMap(inferenceConcerns),
    ...directiveConcerns(context, [...roots, ...api.steps.map(({ slot }) => slot.root)]),
  ];
}

export function inferenceConcerns(producer: Producer): Concern[] {
  return uninferredOf(producer).map(({ name }) =>
    obstacle(
      `without ${quoted(producer.sink.name)}, nothing would settle the type parameter ${quoted(name)}`,
      name,
    ),
  );
}

/** A comment that silences one line's error would be left above other code. */
export function directiveConcerns(context: FileContext, statements: readonly ts.Node[]): Concern[] {
  return statements
    .filter((node) => isCompilerDirective(node.getSourceFile().text.slice(node.pos, node.getStart())))
    .map((node) =>
      located(context, obstacle("a comment silences the compiler on a line that would change", node)),
    );
}

/** Takes away what only the old signatures of `changed`, and the callbacks of their callers, needed. */
export function tidyTypes(context: FileContext, patch: Patch, api: Api, changed: readonly Producer[]): void {
  const callers = api.callers.filter(({ producer }) => changed.includes(producer));
  const lambdas = callers.flatMap(({ use }) => (use?.kind === "lambda" ? [use.lambda] : []));
  const removed = [
    ...changed.flatMap(({ sink, fn }) => [sink.type, fn.type]),
    ...lambdas.flatMap(({ parameters, type }) => [type, ...parameters.map((parameter) => parameter.type)]),
  ].filter((node) => node !== undefined);
  removeOrphans(
    context,
    patch,
    removed,
    changed.map((producer) => elementText(context, api, producer)).join(" "),
  );
}
