import pluralize from "pluralize";
import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { usedParameters } from "../../analysis/lambdas/callers";
import { destinationOf } from "../../analysis/lambdas/destination";
import { resultsOf, returnsMarkup } from "../../analysis/lambdas/results";
import { type AlgorithmCall, calleeName, elementParametersOf, type Role } from "../../analysis/lambdas/roles";
import { findAll, type Lambda } from "../../analysis/syntax";
import { isJavaScript, typeOf } from "../../analysis/types";
import { capitalised } from "../extraction/placing";
import { isVague, isVerb, wordsIn, withoutQualifiers } from "../extraction/words";
import { camelCase, elementNames } from "../print/names";
import { type Clues, predicateNames, productNames, type Wish, type Words } from "./result-names";

export interface Names {
  /** Best first. */
  readonly wishes: readonly string[];
  /** Those that come from what the code does, and not only from the algorithm's name. */
  readonly telling: readonly string[];
}

/** Names for a function that takes the place of a lambda. */
export function lambdaNames(context: FileContext, lambda: Lambda, role: Role): Names {
  if (role.kind !== "algorithm") return { wishes: [nameForRole(lambda, role)], telling: [] };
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

  return {
    wishes: [...(telling ?? []), ...(plain ?? [])],
    telling: (telling ?? []).filter((name) => !name.startsWith("convert") && saysWhatItTakes(clues, name)),
  };
}

/** Away from its list and with no type beside it, `s` means nothing unless the function's name spells it out. */
function saysWhatItTakes({ context, lambda, algorithm, element }: Clues, name: string): boolean {
  const given = elementParametersOf(lambda)[0]?.name.getText() ?? "";
  if (given.length > 3 || algorithm.job === "compare" || !isJavaScript(context.file)) return true;
  const words = wordsIn(name).slice(1);
  const initials = words.map((word) => word[0]).join("");
  return (
    element.every((word) => words.includes(word)) || (!name.startsWith("to") && initials.includes(given))
  );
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
      const plural = wordsIn(pluralize.plural(camelCase(withoutQualifiers(element))));
      return [
        [isKnown && !element.includes("with") && ["compare", ...plural]],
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
      return [predicateNames(clues), [plain, ["accepts", ...element]]];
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
    case "fold": {
      const { target, isReturned } = clues;
      const hasTarget = !isReturned && !isVague(target) && target.length <= 2;
      return [
        [],
        [
          isKnown && hasTarget && ["add", ...element, "to", ...target],
          ["add", ...element],
          ["accumulate", ...element],
        ],
      ];
    }
    default:
      if (algorithm.name.startsWith("replace"))
        return [
          [],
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
