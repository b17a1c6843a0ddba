import { ts } from "ts-morph";
import type { Api } from "../../../analysis/callbacks/api";
import { returnsSink } from "../../../analysis/callbacks/callers";
import type { Producer } from "../../../analysis/callbacks/producers";
import { valuesOf } from "../../../analysis/callbacks/stream";
import type { FileContext } from "../../../analysis/context";
import { spanOf } from "../../../analysis/syntax";
import { isJavaScript } from "../../../analysis/types";
import { block, startOf } from "../../print/code";
import { isLegalName } from "../../print/names";
import { operand } from "../../print/precedence";
import { styleOf } from "../../print/style";
import type { Edit } from "../../../data/finding";
import { callWithout, convertCaller, stopCondition, type Target } from "./calls";
import { declare, forwardedNames, parameterText, positionAbove, receiverOf } from "./companion";
import { tidyTypes } from "./orphans";
import { docBlock, parameterTags } from "./jsdoc";
import { headed, loopHead, parenthesized, statement, tupleOf } from "./lines";
import { offsetAfter, type Patch } from "./patch";
import { Rewriter } from "./rewriter";
import { makeGenerators } from "./generator";
import { generatorType, mentions, uninferredOf } from "./types";
import { ITERATOR, type WrapperPlan, type Wrapping } from "../plan/wrapping";
import { isNamedExport } from "../../../analysis/callbacks/routines";

export function printWrapper(context: FileContext, { api, wrappings, inPlace, relays }: WrapperPlan): Edit[] {
  const rewriter = new Rewriter(context);
  const target: Target = {
    shape: "generator",
    sourceOf: (patch, call, fn) => redirect(patch, call, wrappings, fn),
  };
  makeGenerators(rewriter, api, target, inPlace);
  relays.forEach((relay) => convertCaller(rewriter, api, target, relay));
  wrappings.forEach((wrapping) =>
    rewriter.later(wrapping.producer.fn, () => split(context, rewriter.patch, api, wrapping)),
  );
  tidyTypes(context, rewriter.patch, api, inPlace);
  return rewriter.run().edits(context.file);
}

/** Where the first generator's name stands after the edits. */
export function generatorNameAt(
  { wrappings: [first] }: WrapperPlan,
  edits: readonly Edit[],
): number | undefined {
  if (!first || first.name === ITERATOR) return undefined;
  const marker = {
    function: `function* ${first.name}`,
    prototype: `${first.name} =`,
    method: `*${first.name}`,
    property: `*${first.name}`,
  };
  return offsetAfter(edits, marker[first.placement], first.name);
}

/** A call within the stream goes to the generator, past the wrapper. */
function redirect(
  patch: Patch,
  call: ts.CallExpression,
  wrappings: readonly Wrapping[],
  fn: ts.Node,
): string | undefined {
  const wrapping = wrappings.find(({ producer }) => producer.fn === fn);
  if (!wrapping) return undefined;
  const { name, placement, producer } = wrapping;
  const callee = call.expression;
  if (placement === "function" || !ts.isPropertyAccessExpression(callee))
    return callWithout(patch, name, call, producer.sinkIndex);
  if (name === ITERATOR) return operand(patch.expr(callee.expression));
  const member = `${patch.copy(callee.expression)}${callee.questionDotToken ? "?." : "."}${name}`;
  return callWithout(patch, member, call, producer.sinkIndex);
}

function split(context: FileContext, patch: Patch, api: Api, wrapping: Wrapping): void {
  const { producer, placement, name, anchor } = wrapping;
  const { fn, body, sink } = producer;
  const isOnNextLine =
    !ts.isBlock(body) && /^\s*\n\s*$/.test(context.file.text.slice(body.pos, startOf(body)));
  const span = { start: isOnNextLine ? body.pos : startOf(body), end: body.end };
  const moved = patch.copySpan(body, span).trimStart();
  const result = generatorType(context, api, producer);
  const parameters = fn.parameters.filter((parameter) => parameter !== sink).map(parameterText);
  const all = ts.getEffectiveTypeParameterDeclarations(fn);
  const used = [moved, result, ...parameters, ...all.map(({ constraint }) => constraint?.getText())].join(
    " ",
  );
  const unused = uninferredOf(producer).filter((parameter) => !mentions(used, parameter.name.text));
  const isTyped = !isJavaScript(context.file);
  const typeParameters = isTyped ? all.filter((parameter) => !unused.includes(parameter)) : [];
  const tags = isTyped ? [] : [...parameterTags(producer, sink), ...(result ? [`@returns {${result}}`] : [])];
  const generator = declare(producer, {
    placement,
    name,
    isGenerator: true,
    isExported: isNamedExport(producer),
    typeParameters,
    parameters,
    result: isTyped ? result : undefined,
    body: moved,
  });

  const forwarded = forwardedNames(context, producer);
  forwarded.forEach((text, { name: own }) => ts.isIdentifier(own) || patch.put(own, spanOf(own), text));
  const args = [...forwarded]
    .filter(([parameter]) => parameter !== sink)
    .map(([{ dotDotDotToken }, text]) => (dotDotDotToken ? `...${text}` : text));
  const isExplicit =
    typeParameters.length > 1 ||
    uninferredOf(producer).some((parameter) => typeParameters.includes(parameter));
  const typeArguments = isExplicit
    ? `<${typeParameters.map((parameter) => parameter.name.text).join(", ")}>`
    : "";
  const callee = placement === "function" ? name : `${receiverOf(producer)}.${name}`;
  const source =
    name === ITERATOR
      ? "this"
      : callee + typeArguments + parenthesized(body, args, `for (const value of ${callee}) {`);
  const lines = wrapperLines(context, api, producer, source, [name, ...forwarded.values()]);
  patch.put(body, span, (isOnNextLine ? " " : "") + block(lines, styleOf(context.file)));
  const doc = tags.length > 0 ? `${docBlock(tags)}\n` : "";
  patch.insert(
    anchor,
    positionAbove(producer, anchor),
    `${doc}${generator}${placement === "property" ? "," : ""}\n\n`,
  );
}

function wrapperLines(
  context: FileContext,
  api: Api,
  producer: Producer,
  source: string,
  taken: readonly string[],
): string[] {
  const { body, sink } = producer;
  const { stop } = api;
  const names = valuesOf(context, api, producer).reduce<string[]>((earlier, { name }, index) => {
    const wishes = [name ?? "", "value", "item", `value${index + 1}`];
    const isFree = (wish: string): boolean =>
      isLegalName(wish) && ![...taken, ...earlier].includes(wish) && !mentions(source, wish);
    return [...earlier, wishes.find(isFree) ?? `yielded${index + 1}`];
  }, []);
  const loop = (line: string): string =>
    headed(body, loopHead(`const ${tupleOf(names)}`, source, api.isAsync), [line]);
  const own = sink.name.getText();
  const handing = `${api.awaits ? "await " : ""}${own}${api.kind === "array" ? ".push" : ""}(${names.join(", ")})`;
  if (!stop)
    return [
      loop(statement(body, handing)),
      ...(returnsSink(api, producer) ? [statement(body, `return ${own}`)] : []),
    ];
  const { signal, stopped, finished } = stop;
  const end = finished.length > 0 ? finished[0] : stopped === undefined ? undefined : !stopped;
  const exit = stopped === end ? "break" : `return ${stopped}`;
  const test = headed(body, `if (${stopCondition(signal, handing)})`, [statement(body, exit)]);
  return [loop(test), ...(end === undefined ? [] : [statement(body, `return ${end}`)])];
}
