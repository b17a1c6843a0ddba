import { ts } from "ts-morph";
import { indexMentions } from "../../../analysis/loops/element";
import { unwrap, walk } from "../../../analysis/syntax";
import {
  asMethodCall,
  isAssignment,
  isIncrementOrDecrement,
  isLiteral,
  sameSyntax,
} from "../../../analysis/syntax/expressions";
import { negate } from "../../print/precedence";
import type { Plan } from "../plan";
import {
  type Chain,
  codeIn,
  codeInLambda,
  type Lambda,
  type Operation,
  outerTermsIn,
  STOPPING,
  type Term,
  termsIn,
} from "../plan/terms";
import { spelled, type TermPrinter } from "../print/terms";
import { type Doubt, hint, onRequest, type Rating } from "./doubt";

const MOST_ACTIONS = 1;
const MOST_CLAUSES = 4;
const MOST_LINES = 14;
const LONGEST_INNER_CHAIN = 80;
const LONGEST_CLEAR_STEP = 70;

export function doubtsOfLambda({ source }: Chain, lambda: Lambda): Doubt[] {
  const { stages, result, parameters, returns, isOnePass } = lambda;
  const linesOf = (nodes: readonly ts.Node[]): number =>
    nodes.reduce((sum, node) => sum + node.getText().split("\n").length, 0);
  const used = codeInLambda(lambda);
  const isIndexing = (use: ts.Node): boolean => {
    const { parent } = ts.isBinaryExpression(use.parent) ? use.parent : use;
    const isNeighbour = parent !== use.parent;
    return (
      (isNeighbour || !parameters.some(({ role }) => role === "element")) &&
      ts.isElementAccessExpression(parent) &&
      sameSyntax(parent.expression, source.collection)
    );
  };
  return [
    hint(isOnePass || parameters.some(({ type }) => type?.[0] === "any")),
    // A test or a value that is wanted for its side effects is a loop in disguise.
    onRequest(stages.filter(({ kind }) => kind === "action").length > MOST_ACTIONS),
    hint(stages.length > 0 || used.some(writesInPlain) || termsIn(result).some(isNegatedComparison)),
    hint(linesOf(codeIn(result)) > MOST_LINES),
    hint(result.kind === "pick" && linesOf(codeIn(result)) > codeIn(result).length),
    hint(outerTermsIn(result).filter(({ kind }) => kind === "pick").length > 1),
    // So plain a type is the function's to declare, and so long a test cannot vouch for one.
    hint(returns && /^(string|number|boolean)$/.test(spelled(returns))),
    hint(returns && spelled(returns).includes("{")),
    // A text of several lines is hard to tell from the code around it.
    hint(codeIn(result).some(isTextOfLines)),
    // It walks the elements and looks at none.
    hint(
      source.kind !== "range" &&
        !parameters.some(({ role }) => role === "element") &&
        (parameters.length === 0 ||
          used.some((node) => node.getText().includes(`${source.collection.getText()}.item(`))),
    ),
    hint(returns?.includes(" is ") && linesOf(used) > 1),
    // `(_, i) => items[i]()` and `(item, i) => items[i + 1]` are still indexed loops.
    hint(indexMentions(source, used).some(isIndexing)),
  ];
}

/** What reads badly in the callback of this operation, though it would not in another's. */
export function doubtsOfUse({ plan, printer }: Rating, { name }: Operation, lambda: Lambda): Doubt[] {
  const { stages, result, parameters } = lambda;
  const { terminal } = plan.model;
  if (name.startsWith("reduce")) {
    const step = lambda.isOnePass ? "" : printer.flat(result).text;
    return [
      hint(stages.length > 0 || step.length > LONGEST_CLEAR_STEP),
      onRequest(plan.model.stages.some(({ kind }) => kind === "action")),
    ];
  }
  // It would be `includes`, were it sure that NaN is not sought.
  if (name === "some" && plan.model.stages.length === 1) return [hint(isEqualityWith(lambda, printer))];
  // Tests that stood apart become one long one.
  if (STOPPING.has(name) || name === "filter")
    return [
      hint(codeIn(result).length > 1 && printer.flat(result).text.split(/&&|\|\|/).length > MOST_CLAUSES),
    ];
  if (name === "groupBy") return [];
  const inner = outerTermsIn(result).filter((term) => term.kind === "chain");
  const asserted =
    result.kind === "code" && stages.length === 0 && unwrap(result.node) !== result.node
      ? unwrap(result.node)
      : undefined;
  const [text, pattern] = [
    squashed(printer.flat(result).text),
    squashed(spelled(parameters[0]?.pattern ?? [])),
  ];
  const onlyAsserts =
    asserted &&
    (asserted.getText() === parameters[0]?.pattern[0] || plan.renames.some(({ node }) => node === asserted));
  return [
    hint(inner.some((chain) => !isSmall(printer, chain))),
    hint(onlyAsserts),
    // A person would `fill`.
    hint(
      parameters.length === 0 &&
        result.kind === "code" &&
        (isLiteral(result.node) || ts.isIdentifier(result.node)),
    ),
    // `Object.values` or `Object.entries` would do, were the types to show that it is the same.
    hint(onlyLooksUp(plan, text, pattern)),
    // Of an array, the copy is needless.
    hint(
      result.kind === "list" && result.items.length === 1 && name === "flatMap" && /^\[\.\.\.\(/.test(text),
    ),
    // It hands on the pair that it was given.
    hint([pattern, `[${pattern}[0],${pattern}[1]]`].includes(text) && text.startsWith("[")),

    hint(terminal.kind === "keyed" && (stages.length > 0 || terminal.value.getText().includes("\n"))),
  ];
}

const squashed = (text: string): string => text.replace(/\s/g, "");

function onlyLooksUp({ model: { source, stages } }: Plan, result: string, key: string): boolean {
  const call = asMethodCall(source.collection);
  const owner =
    source.kind === "for-in" ? source.collection : call?.name === "keys" ? call.args[0] : undefined;
  const lookup = owner && `${squashed(owner.getText())}[${key}]`;
  return result === lookup || (result === `[${key},${lookup}]` && stages.length === 0);
}

function isTextOfLines(node: ts.Node): boolean {
  const pieces = ts.isTemplateExpression(node)
    ? [node.head, ...node.templateSpans.map(({ literal }) => literal)]
    : [node];
  return ts.isTemplateLiteral(node) && pieces.some((piece) => piece.getText().includes("\n"));
}

function isEqualityWith({ parameters: [element, more], result }: Lambda, printer: TermPrinter): boolean {
  const sides = printer.flat(result).text.split(" === ");
  return (
    !more &&
    sides.length === 2 &&
    sides.some((side) => side === element?.pattern[0]) &&
    !/ (&&|\|\|)/.test(sides.join())
  );
}

/** A chain inside a callback reads well only while it is one short step. */
function isSmall(printer: TermPrinter, chain: Chain): boolean {
  const { text } = printer.flat(chain);
  const { operations } = chain;
  const isOneStep =
    operations.filter(({ callback }) => callback).length <= 2 &&
    !operations.some(({ name }) => name === "flatMap" || name === "from");
  return isOneStep && text.length <= LONGEST_INNER_CHAIN && !text.includes("\n");
}

/** `!(a <= b)`, which cannot become `a > b` because of NaN. */
function isNegatedComparison(term: Term): boolean {
  return term.kind === "code" && !!term.isNegated && /(^|[^!])!\(/.test(negate(term.node).text);
}

/** An assignment in a test or a value is easier to miss in a callback than in a loop. */
function writesInPlain(code: ts.Node): boolean {
  let writes = false;
  walk(code, (node) => {
    writes ||= isAssignment(node) || isIncrementOrDecrement(node);
    return ts.isFunctionLike(node) ? "skip" : undefined;
  });
  return writes;
}
