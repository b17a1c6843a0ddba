import pluralize from "pluralize";
import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import type { Destination } from "../../analysis/lambdas/destination";
import {
  buildsHtml,
  declaredElementOf,
  resultsOf,
  returnsMarkup,
  returnTypeOf,
} from "../../analysis/lambdas/results";
import { type AlgorithmCall, elementParametersOf } from "../../analysis/lambdas/roles";
import { boundNames, freeVariables } from "../../analysis/names/scope";
import { hasModifier, type Lambda, unwrap } from "../../analysis/syntax";
import { isAlways, isBuiltInSymbol, isString, typeOf } from "../../analysis/types";
import { isVague, isVerb, verbOfParticiple, wordsIn, withoutQualifiers } from "../extraction/words";
import { camelCase, singularOf } from "../print/names";

export type Words = readonly string[];
/** A name that the code may not bear out. */
export type Wish = Words | false | undefined;

export interface Clues extends Destination {
  readonly context: FileContext;
  readonly lambda: Lambda;
  readonly algorithm: AlgorithmCall;
  /** What the lambda is given. */
  readonly element: Words;
  /** The name of the place where the result goes. */
  readonly target: Words;
}

const GETTERS = /^(get|find|list|collect|select|filter|to|make|use|pick|all)$/;
const QUALITIES =
  /(\w{3}ed|\w{3}[ai]ble|active|valid|due|relevant|recent|missing|pending|open|empty|dirty|stale|ready|hidden|public|private)$/;
const CRITERIA = /^(query|search|filter|criteria|pattern|keyword)/i;

/** The noun of the destination, in the singular: `visibleRow` for `getVisibleRows`. */
function productOf({ target, isReturned }: Clues): Words {
  const isActed = isReturned && (GETTERS.test(target[0] ?? "") || isVerb(target[0]));
  const words = isActed ? target.slice(1) : isReturned && target.length > 1 ? [] : target;
  return wordsIn(singularOf(camelCase(words)) ?? "");
}

export function predicateNames(clues: Clues): Wish[] {
  const { context, lambda, algorithm, target, element } = clues;
  const keeps = /^(filter|find|findLast|pickBy)$/.test(algorithm.name);
  const product = productOf(clues);
  const words = product.length > 0 ? product : target;
  const quality = words.find((word) => QUALITIES.test(word)) ?? "";
  const isQuality =
    keeps && (product.length > 0 || !clues.isReturned) && !isVague([quality]) && !element.includes(quality);
  const criterion = freeVariables(context, lambda).find(
    ({ text, parent }) => CRITERIA.test(text) && !ts.isCallExpression(parent.parent),
  );
  return [
    isQuality &&
      (product.length > 1 ? ["is", ...product] : ["is", ...words.slice(0, words.indexOf(quality) + 1)]),
    isQuality && ["is", quality, ...element],
    keeps && criterion && ["matches", ...wordsIn(criterion.text)],
  ];
}

export function productNames(clues: Clues): Wish[] {
  const { context, lambda, element, target, isReturned, becomes, algorithm } = clues;
  const isKnown = !isVague(element);
  const product = productOf(clues);
  if (returnsMarkup(lambda) || buildsHtml(lambda))
    return [isKnown && ["render", ...element], !isVague(product) && ["render", ...product]];
  if (becomes === "entries") return [isKnown && ["to", ...element, "entry"]];
  const results = resultsOf(lambda);
  const isMany = algorithm.name === "flatMap";
  const given = [
    element,
    ...lambda.parameters.flatMap(({ name }) => boundNames(name)).map(({ text }) => wordsIn(text)),
  ].map(String);
  const isNew = (words: Words): boolean =>
    !isVague(words) && !given.includes(words.join()) && !words.join().endsWith("datum");
  const making = (all: Words): Wish => {
    const words = withoutQualifiers(all);
    return isNew(words) && ["to", ...(isMany ? wordsIn(pluralize.plural(camelCase(words))) : words)];
  };
  // `parseRowsToGroups` names two things, and the parameter says which this is.
  const handled = target.some((word) => /^(to|from|into)$/.test(word)) ? element : product;
  const done = verbOfParticiple((product.length > 0 ? product : target)[0]);
  const last = unwrap(results.at(-1) ?? lambda);
  return [
    isReturned && isVerb(target[0]) && product.length > 0 && !isVague(handled) && [target[0], ...handled],
    !!done && (product.length > 1 ? [done, ...product.slice(1)] : isKnown && [done, ...element]),
    making(resultTypeName(context, lambda)),
    making(product),
    ts.isIdentifier(last) && !isMany && results.length === 1 && making(wordsIn(last.text)),
    isKnown &&
      makesText(context, lambda) &&
      !hasModifier(lambda, ts.SyntaxKind.AsyncKeyword) && ["format", ...element],
    isKnown && !isMany && copiesElement(lambda) && ["update", ...element],
  ];
}

/** From one text to another, `format` would fit whatever it does. */
function makesText(context: FileContext, lambda: Lambda): boolean {
  const takesText = elementParametersOf(lambda).some((parameter) =>
    isAlways(context, typeOf(context, parameter), ts.TypeFlags.StringLike),
  );
  return !takesText && resultsOf(lambda).every((result) => isString(context, result));
}

function copiesElement(lambda: Lambda): boolean {
  const given = elementParametersOf(lambda)[0]?.name.getText();
  return resultsOf(lambda)
    .map(unwrap)
    .some(
      (result) => ts.isObjectLiteralExpression(result) && result.properties[0]?.getText() === `...${given}`,
    );
}

/** The name of the type that the lambda makes, if it is not the one that it takes. */
function resultTypeName(context: FileContext, lambda: Lambda): Words {
  const { checker } = context;
  const returned = declaredElementOf(context, lambda) ?? returnTypeOf(context, lambda);
  const type = returned && checker.getAwaitedType(returned)?.getNonNullableType();
  // `Readonly<Row>` and its like are named by what they wrap.
  const inner = type?.aliasTypeArguments?.[0] ?? type;
  const symbol = inner?.aliasSymbol ?? inner?.getSymbol();
  const isGiven = elementParametersOf(lambda).some(
    (parameter) => typeOf(context, parameter).getNonNullableType() === type,
  );
  const isNamed =
    symbol &&
    !inner?.isTypeParameter() &&
    /^[A-Z]\w\w/.test(symbol.name) &&
    !isBuiltInSymbol(context, symbol);
  return isNamed && !isGiven ? wordsIn(symbol.name.replace(/^[IT](?=[A-Z][a-z])/, "")) : [];
}
