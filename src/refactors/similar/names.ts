import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { calleeName } from "../../analysis/lambdas/roles";
import type { Twin } from "../../analysis/similar/twins";
import { unusedResultOf } from "../../analysis/similar/typing";
import { booleanOf, numberOf } from "../../analysis/syntax/expressions";
import { wordsIn } from "../extraction/words";
import { camelCase } from "../print/names";
import { type Place, sharedArgumentsOf, type Variation } from "./variations";

/** Alone, these are no name. */
const THIN = /^(get|set|on|handle|is|has|do|to|add|make|run|test|by|for|of|with|all)$/;

/** The words that every name has, in the order of the first. */
export function commonWords(names: readonly string[]): string[] {
  const [first = [], ...others] = names.map(wordsIn);
  return first.filter((word) => others.every((words) => words.includes(word)));
}

/** `getById` for `getUserById` and `getTeamById`. */
export function sharedNames(twins: readonly Twin[], hasValue: boolean): string[] {
  const all = commonWords(twins.map(({ name }) => name.text));
  const words =
    /^(by|for|of|to|from|as|in)$/.test(all.at(-1) ?? "") && all.length > 1 ? all.slice(0, -1) : all;
  // In `expandRows` and `collapseRows`, it is the verb that varies.
  const hasVerb = wordsIn(twins[0]?.name.text ?? "")[0] === words[0];
  const stem =
    words.length === 0 ? ["run"] : hasVerb ? words : [...(hasValue ? ["get"] : ["apply", "to"]), ...words];
  const isThin = stem.length === 1 && THIN.test(stem[0] ?? "");
  return [...(isThin ? [] : [stem]), [...stem, "with"]].map(camelCase);
}

export function variationNames(context: FileContext, { kind, places: [{ nodes }] }: Variation): string[] {
  const [node] = nodes;
  if (kind === "lambda") {
    if (ts.isNewExpression(node)) return ["create", "make"];
    if (ts.isTemplateLiteral(node) || ts.isStringLiteral(node)) return ["describe", "getText"];
    if (!ts.isCallExpression(node)) return ["select", "read", "pick"];
    const shared = camelCase(
      commonWords(nodes.map((each) => (ts.isCallExpression(each) && calleeName(each)) || "")),
    );
    return [
      ...(shared.length > 3 ? [shared] : []),
      ...(unusedResultOf(node) ? ["apply", "action", "finish"] : ["compute", "produce", "obtain"]),
    ];
  }
  const { parent } = node;
  const role = ts.isPropertyAssignment(parent)
    ? camelCase(wordsIn(parent.name.getText()))
    : ts.isCallOrNewExpression(parent)
      ? parameterName(context, parent, node)
      : undefined;
  const shared =
    ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)
      ? commonWords(nodes.map((each) => each.getText()))
      : [];
  const plain = ts.isStringLiteralLike(node)
    ? /\s/.test(node.text)
      ? ["message", "text"]
      : ["name", "label", "key"]
    : numberOf(node) !== undefined
      ? ["amount", "limit"]
      : booleanOf(node) !== undefined
        ? ["flag"]
        : [];
  return [
    ...(role ? [role] : []),
    ...(shared.length > 0 ? [camelCase(shared.slice(-2))] : []),
    ...plain,
    "value",
    "option",
  ];
}

export function argumentNames(context: FileContext, place: Place): string[][] {
  return sharedArgumentsOf(place).map((argument) => {
    const own = ts.isCallExpression(argument.parent)
      ? parameterName(context, argument.parent, argument)
      : undefined;
    return [...(own ? [own] : []), "value", "input"];
  });
}

function parameterName(
  { checker }: FileContext,
  call: ts.CallExpression | ts.NewExpression,
  argument: ts.Expression,
): string | undefined {
  const parameter =
    checker.getResolvedSignature(call)?.parameters[call.arguments?.indexOf(argument) ?? -1]?.valueDeclaration;
  const isPlain =
    parameter && ts.isParameter(parameter) && !parameter.dotDotDotToken && ts.isIdentifier(parameter.name);
  return isPlain && parameter.name.text.length > 1 ? parameter.name.text : undefined;
}
