import { ts } from "ts-morph";
import type { Source } from "../../../analysis/callbacks/generators";
import { isAsync, isMember, isNamedExport, parametersOf } from "../../../analysis/callbacks/routines";
import type { FileContext } from "../../../analysis/context";
import { isJavaScript } from "../../../analysis/types";
import { block, endOf } from "../../print/code";
import { freeName, singularOf } from "../../print/names";
import { styleOf } from "../../print/style";
import { typeText } from "../../print/type-text";
import type { Edit } from "../../../data/finding";
import { declare, forwardedNames, parameterText, receiverOf } from "./companion";
import { docBlock, parameterTags } from "./jsdoc";
import { headed, loopHead, statement } from "./lines";
import type { CallbackPlan } from "../plan/callback";
import { Patch } from "./patch";
import { writtenText } from "./types";

export function elementOf(context: FileContext, { written, element, body }: Source): string | undefined {
  return written ? writtenText(written) : element && typeText(context, element, body);
}

export function printCallback(context: FileContext, plan: CallbackPlan): Edit[] {
  const { source, name, placement, hasTypes, mustExport } = plan;
  const { fn, holder } = source;
  const isTyped = !isJavaScript(context.file);
  const element = elementOf(context, source);
  const forwarded = forwardedNames(context, source);
  const taken = [...forwarded.values()];
  const visit = freeName(context, ["visit", "callback"], source.name, taken);
  const value = freeName(
    context,
    [singularOf(source.name.getText().replace(/^iterate/, "")) ?? "value", "item"],
    source.name,
    [...taken, visit],
  );
  const awaits = isAsync(fn);
  const visitType = `(${value}: ${element}) => ${awaits ? "void | Promise<void>" : "void"}`;
  const result = awaits ? "Promise<void>" : "void";
  // A required parameter cannot follow an optional one.
  const required = fn.parameters.filter(
    (own) => !own.dotDotDotToken && !context.checker.isOptionalParameter(own),
  ).length;
  const parameters = fn.parameters
    .map((own) =>
      ts.isIdentifier(own.name)
        ? parameterText(own)
        : (forwarded.get(own) ?? "") + own.getText().slice(own.name.getWidth()),
    )
    .toSpliced(required, 0, isTyped ? `${visit}: ${visitType}` : visit);
  const args = parametersOf(fn).map((own) => `${own.dotDotDotToken ? "..." : ""}${forwarded.get(own)}`);
  const head = loopHead(`const ${value}`, callOf(source, args), awaits);
  const loop = headed(holder, head, [statement(holder, `${awaits ? "await " : ""}${visit}(${value})`)]);
  const tags =
    !isTyped && hasTypes
      ? [...parameterTags(source), `@param {${visitType}} ${visit}`, `@returns {${result}}`]
      : [];
  const code = declare(source, {
    placement,
    name,
    isGenerator: false,
    isExported: isNamedExport(source) || mustExport,
    typeParameters: isTyped ? (fn.typeParameters ?? []) : [],
    parameters,
    result: isTyped ? result : undefined,
    body: block([loop], styleOf(context.file)),
  });
  const patch = new Patch();
  const end = ts.getTrailingCommentRanges(context.file.text, endOf(holder))?.at(-1)?.end ?? endOf(holder);
  patch.insert(holder, end, `\n\n${tags.length > 0 ? `${docBlock(tags)}\n` : ""}${code}`);
  return patch.edits(context.file);
}

function callOf(source: Source, args: readonly string[]): string {
  const { name, form } = source;
  if (ts.isComputedPropertyName(name)) return receiverOf(source);
  const callee = isMember(source)
    ? `${receiverOf(source)}.${name.getText()}`
    : (form === "export" ? name.parent : name).getText();
  return `${callee}(${args.join(", ")})`;
}
