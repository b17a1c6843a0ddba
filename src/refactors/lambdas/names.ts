import pluralize from "pluralize";
import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { usedParameters } from "../../analysis/lambdas/callers";
import { type Destination, destinationOf } from "../../analysis/lambdas/destination";
import {
  buildsHtml,
  declaredElementOf,
  resultsOf,
  returnsMarkup,
  returnTypeOf,
} from "../../analysis/lambdas/results";
import { type AlgorithmCall, calleeName, elementParametersOf, type Role } from "../../analysis/lambdas/roles";
import { freeVariables } from "../../analysis/names/scope";
import { findAll, type Lambda, unwrap } from "../../analysis/syntax";
import { isAlways, isBuiltInSymbol, isString, typeOf } from "../../analysis/types";
import { capitalised } from "../extraction/placing";
import { isVague, isVerb, verbOfParticiple, wordsIn } from "../extraction/words";
import { camelCase, elementNames, singularOf } from "../print/names";

type Words = readonly string[];
/** A name that the code may not bear out. */
type Wish = Words | false | undefined;

export interface Names {
  /** Best first. */
  readonly wishes: readonly string[];
  /** The first comes from what the code does, and not only from the algorithm's name. */
  readonly isTelling: boolean;
}

interface Clues extends Destination {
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

/** Names for a function that takes the place of a lambda. */
export function lambdaNames(context: FileContext, lambda: Lambda, role: Role): Names {
  if (role.kind !== "algorithm") return { wishes: [nameForRole(lambda, role)], isTelling: false };
  const destination = destinationOf(role.call);
  const element = elementOf(context, lambda, role);
  const clues = {
    ...destination,
    context,
    lambda,
    algorithm: role,
    element,
    target: wordsIn(destination.name ?? ""),
  };
  const [telling, plain] = wishesFor(clues).map((wishes) => wishes.filter((words) => !!words).map(camelCase));
  return { wishes: [...(telling ?? []), ...(plain ?? [])], isTelling: !!telling?.length };
}

/** Names for a function that takes the place of a loop's body. */
export function bodyNames(loop: ts.IterationStatement): string[] {
  const list = ts.isForOfStatement(loop) || ts.isForInStatement(loop) ? loop.initializer : undefined;
  const variable = list && ts.isVariableDeclarationList(list) ? list.declarations[0]?.name : undefined;
  const own = variable && ts.isIdentifier(variable) && variable.text.length > 2 ? variable.text : undefined;
  const element = own ?? (ts.isForOfStatement(loop) ? elementNames(loop.expression)[0] : undefined) ?? "step";
  return ["process", "visit"].map((verb) => camelCase([verb, ...wordsIn(element)]));
}

function nameForRole(lambda: Lambda, role: Exclude<Role, { kind: "algorithm" }>): string {
  if (role.kind === "component")
    return `${capitalised(destinationOf(lambda.parent).name ?? "Component")}View`;
  const topic = wordsIn((role.topic ?? "").replace(/^(on|use(?=[A-Z]))/, "")).slice(0, 5);
  if (role.kind === "test") return camelCase(["test", ...(topic.length > 0 ? topic : ["case"])]);
  if (returnsMarkup(lambda))
    return camelCase(["render", ...(topic.length > 0 && topic[0] !== "render" ? topic : ["content"])]);
  return camelCase(["handle", ...(topic.length > 0 ? topic : ["call"])]);
}

function elementOf(context: FileContext, lambda: Lambda, { source, job, name }: AlgorithmCall): Words {
  const takesFirstUsed = name.startsWith("replace") || name === "each";
  const parameters = takesFirstUsed ? usedParameters(context, lambda) : elementParametersOf(lambda);
  const own =
    job === "compare" ? [] : parameters.flatMap(({ name }) => (ts.isIdentifier(name) ? name.text : []));
  const others = elementNames(source ?? lambda, parameters[0] && typeOf(context, parameters[0]));
  const all = [...own.filter((text) => text.length > 2), ...others].map(wordsIn);
  const [first = ["item"]] = all;
  return all.find((words) => !isVague(words) && words.length <= 2) ?? first.slice(-3);
}

/** The names that tell, and those that are left when none does. */
function wishesFor(clues: Clues): [Wish[], Wish[]] {
  const { lambda, algorithm, element } = clues;
  const isKnown = !isVague(element);
  if (algorithm.job === "visit" || resultsOf(lambda).length === 0)
    return [[], [actionOf(clues), ["process", ...element], ["visit", ...element]]];
  switch (algorithm.job) {
    case "compare": {
      const plural = wordsIn(pluralize.plural(camelCase(element)));
      return [
        [isKnown && ["compare", ...plural]],
        [
          ["compare", ...plural],
          ["order", ...plural],
        ],
      ];
    }
    case "test": {
      const plain = [
        ...(/^(filter|pickBy)$/.test(algorithm.name) ? ["should", "include"] : ["is", "matching"]),
        ...element,
      ];
      return [
        [...predicateNames(clues), isKnown && plain[0] === "should" && plain],
        [plain, ["accepts", ...element]],
      ];
    }
    case "key": {
      const by = clues.target.slice(clues.target.indexOf("by") + 1);
      return [
        [clues.target.includes("by") && !isVague(by) && [...by, "of"]],
        [
          [...element, "key", "of"],
          ["classify", ...element],
        ],
      ];
    }
    case "fold":
      return [
        [],
        [
          ["add", ...element],
          ["accumulate", ...element],
        ],
      ];
    default:
      if (algorithm.name.startsWith("replace"))
        return [
          [isKnown && ["replace", ...element]],
          [
            ["replace", ...element],
            ["substitute", ...element],
          ],
        ];
      return [
        productNames(clues),
        [
          ["map", ...element],
          ["convert", ...element],
        ],
      ];
  }
}

/** Code with no result is named for the verb that all its calls share, or for that of the function around it. */
function actionOf({ lambda, element }: Clues): Wish {
  const verbs = findAll(lambda.body, ts.isCallExpression)
    .filter(({ parent }) => ts.isExpressionStatement(parent) || ts.isAwaitExpression(parent))
    .map((call) => wordsIn(calleeName(call) ?? "")[0] ?? "");
  const [verb] = verbs;
  return (
    !!verb &&
    (isVerb(verb) || /^(log|draw|send|save|write)$/.test(verb)) &&
    verbs.every((other) => other === verb) && [verb, ...element]
  );
}

/** The noun of the destination, in the singular: `visibleRow` for `getVisibleRows`. */
function productOf({ target, isReturned }: Clues): Words {
  const isActed = isReturned && (GETTERS.test(target[0] ?? "") || isVerb(target[0]));
  const words = isActed ? target.slice(1) : isReturned && target.length > 1 ? [] : target;
  return wordsIn(singularOf(camelCase(words)) ?? "");
}

function predicateNames(clues: Clues): Wish[] {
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

function productNames(clues: Clues): Wish[] {
  const { context, lambda, element, target, isReturned, becomes, algorithm } = clues;
  const isKnown = !isVague(element);
  const product = productOf(clues);
  if (returnsMarkup(lambda) || buildsHtml(lambda))
    return [isKnown && ["render", ...element], !isVague(product) && ["render", ...product]];
  if (becomes === "entries") return [isKnown && ["to", ...element, "entry"]];
  const results = resultsOf(lambda);
  const isMany = algorithm.name === "flatMap";
  const isNew = (words: Words): boolean => !isVague(words) && words.join() !== element.join();
  const making = (words: Words): Wish =>
    isNew(words) && ["to", ...wordsIn(isMany ? pluralize.plural(camelCase(words)) : camelCase(words))];
  const done = verbOfParticiple((product.length > 0 ? product : target)[0]);
  const verb = plainVerbOf(context, lambda);
  const last = unwrap(results.at(-1) ?? lambda);
  return [
    isReturned && isVerb(target[0]) && product.length > 0 && !isVague(product) && [target[0], ...product],
    !!done && (product.length > 1 ? [done, ...product.slice(1)] : isKnown && [done, ...element]),
    making(resultTypeName(context, lambda)),
    making(product),
    ts.isIdentifier(last) && !isMany && results.length === 1 && making(wordsIn(last.text)),
    isKnown && results.every((result) => isString(context, result)) && ["format", ...element],
    isKnown && !isMany && !!verb && [verb, ...element],
  ];
}

/** What the lambda does to its element, going by the kind of its result; nothing where that does not show. */
function plainVerbOf(context: FileContext, lambda: Lambda): string | undefined {
  const results = resultsOf(lambda).map(unwrap);
  const given = elementParametersOf(lambda)[0]?.name.getText();
  const isCopy = (result: ts.Expression): boolean =>
    ts.isObjectLiteralExpression(result) && result.properties[0]?.getText() === `...${given}`;
  if (results.some(isCopy)) return "update";
  if (results.some(ts.isObjectLiteralExpression)) return "map";
  return results.every((result) => isAlways(context, typeOf(context, result), ts.TypeFlags.NumberLike))
    ? "evaluate"
    : undefined;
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
