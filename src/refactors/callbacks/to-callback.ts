import { ts } from "ts-morph";
import { located } from "../../analysis/callbacks/api";
import { implementerOf, type Source } from "../../analysis/callbacks/generators";
import { isAsync, isMember, isPrivate, overloadsOf, parametersOf } from "../../analysis/callbacks/routines";
import { caveat, type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { quoted } from "../../analysis/syntax";
import { canIterateAnything } from "../../analysis/platform";
import { isJavaScript, isTypeChecked } from "../../analysis/types";
import { block, endOf } from "../print/code";
import { freeName, singularOf } from "../print/names";
import { styleOf } from "../print/style";
import { typeText } from "../print/type-text";
import { isChoice, verdictOf, type Verdict } from "../verdict";
import {
  declare,
  forwardedNames,
  forwardingConcerns,
  isNamedExport,
  parameterText,
  type Placement,
  receiverOf,
} from "./companion";
import { docBlock, parameterTags } from "./jsdoc";
import { headed, loopHead, statement } from "./lines";
import { callbackName } from "./names";
import { offsetAfter, Patch } from "./patch";
import { writtenText } from "./types";

export const CALLBACK = "callback";
export const CALLBACK_TITLE = "Add a callback wrapper over this generator";

/** Adds a function that pushes a generator's values into a callback. */
export function toCallback(context: FileContext, source: Source): Verdict {
  const { fn, holder, form } = source;
  const placement: Placement =
    form === "method" || form === "field" ? "method" : form === "prototype" ? form : "function";
  const name = callbackName(context, source);
  const isTyped = !isJavaScript(context.file);
  const hasTypes = isTyped || isTypeChecked(context) || ts.getJSDocReturnType(fn) !== undefined;
  const element = source.written
    ? writtenText(source.written)
    : source.element && typeText(context, source.element, source.body);
  const mustExport =
    !!context.program.getCompilerOptions().noUnusedLocals && isTypeChecked(context) && !isNamedExport(source);
  const canExport = ts.isSourceFile(holder.parent) && ts.isExternalModule(holder.parent) && !context.embedded;
  const isUnused = mustExport && (isMember(source) ? isPrivate(source) : !canExport);
  const concerns = [
    ...sourceConcerns(context, source),
    ...forwardingConcerns(context, source, placement),
    ...(hasTypes && !element ? [obstacle("the type of the values has no name here", source.name)] : []),
    ...(isUnused
      ? [obstacle("the project forbids unused functions, and nothing would call the wrapper yet")]
      : []),
  ];
  const verdict = verdictOf({ id: CALLBACK, title: CALLBACK_TITLE }, concerns, () => {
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
  });
  return isChoice(verdict) ? { ...verdict, renameAt: offsetAfter(verdict.edits, name, name) } : verdict;
}

function callOf(source: Source, args: readonly string[]): string {
  const { name, form } = source;
  if (ts.isComputedPropertyName(name)) return receiverOf(source);
  const callee = isMember(source)
    ? `${receiverOf(source)}.${name.getText()}`
    : (form === "export" ? name.parent : name).getText();
  return `${callee}(${args.join(", ")})`;
}

function sourceConcerns(context: FileContext, source: Source): Concern[] {
  const { name, answered } = source;
  const implementer = implementerOf(context, source);
  return [
    ...(answered
      ? [obstacle(`${quoted(answered)} expects an answer, which a callback loop does not send`, answered)]
      : []),
    ...(canIterateAnything(context) ? [] : [obstacle("the project's `target` cannot loop over a generator")]),
    ...(overloadsOf(source).length > 0 ? [obstacle(`${quoted(name)} has overloads`, name)] : []),
    ...(implementer
      ? [
          located(
            context,
            obstacle("another object has the same members, and would lack the wrapper", implementer),
          ),
        ]
      : []),
    ...(source.isEndless ? [caveat("the generator may have no end, and the callback cannot stop it")] : []),
  ];
}
