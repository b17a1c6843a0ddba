import type { FileContext } from "../../../analysis/context";
import type { Frontier, Links, Source } from "../../../analysis/loops/model";
import { isJavaScript } from "../../../analysis/types";
import type { Edit } from "../../../data/finding";
import { insertAbove } from "../../extraction/placing";
import { block, copy, replacing } from "../../print/code";
import { freeName } from "../../print/names";
import { type Style, styleOf } from "../../print/style";
import type { Plan } from "../plan";
import { highestOf } from "./leftovers";

/** The edit that writes the generator for a walk, above the code that uses it. */
export function generatorEdits(context: FileContext, plan: Plan): Edit[] {
  const { generator, model } = plan;
  const { source } = model;
  const { derivation } = source;
  if (!generator || (derivation?.kind !== "links" && derivation?.kind !== "frontier")) return [];
  const style = styleOf(context.file);
  const first = freeName(
    context,
    derivation.kind === "links" ? ["start", "first"] : ["root", "start"],
    source.loop,
  );
  const body =
    derivation.kind === "links"
      ? linksBody(source, derivation, first, style)
      : frontierBody(source, derivation, first, style);
  const { name, type, host } = generator;
  const isDocumented = type && isJavaScript(context.file);
  const parameter = type && !isDocumented ? `${first}: ${type}` : first;
  const comment = isDocumented ? `/** @param {${type}} ${first} */\n` : "";
  return [
    insertAbove(highestOf(plan, host), `${comment}function* ${name}(${parameter}) ${block(body, style)}`),
  ];
}

function linksBody(
  { element }: Source,
  { test, next }: Links,
  first: string,
  { semicolon }: Style,
): string[] {
  const name = element?.getText();
  return [`for (let ${name} = ${first}; ${copy(test)}; ${name} = ${copy(next)}) yield ${name}${semicolon}`];
}

function frontierBody(
  { element, collection }: Source,
  { list, test, before, after }: Frontier,
  first: string,
  style: Style,
): string[] {
  const round = [
    ...before.map((each) => copy(each)),
    `yield ${element?.getText()}${style.semicolon}`,
    ...after.map((each) => copy(each)),
  ];
  return [
    `const ${copy(list, [replacing(collection, first)])}${style.semicolon}`,
    `while (${copy(test)}) ${block(round, style)}`,
  ];
}
