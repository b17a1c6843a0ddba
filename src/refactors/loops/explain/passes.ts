import { ts } from "ts-morph";
import { algorithmOf, loopFormOf, type Algorithm } from "../../../analysis/syntax/idioms";
import { contains, outermost, unwrap } from "../../../analysis/syntax";

/** How often a version walks the elements, and what it allocates on the way. */
export interface Work {
  readonly passes: number;
  readonly temporaries: number;
  /** The steps that are iterator helpers, which share the pass of whatever consumes them. */
  readonly lazySteps: readonly ts.Node[];
}

const LAZY_ON_ITERATORS: readonly Algorithm[] = ["map", "filter", "flatMap"];
const IN_PLACE: readonly Algorithm[] = ["reverse", "fill"];
const MAKES_ARRAY: readonly Algorithm[] = [
  ...LAZY_ON_ITERATORS,
  "flat",
  "slice",
  "concat",
  "toReversed",
  "toArray",
  "Array.from",
  "Object.keys",
  "Object.values",
  "Object.entries",
];

const isOneOf = (algorithms: readonly Algorithm[], node: ts.Node): boolean =>
  algorithms.some((algorithm) => algorithm === algorithmOf(node));

export function receiverOf(node: ts.Node): ts.Expression | undefined {
  const isMethodCall = ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression);
  return isMethodCall ? unwrap(node.expression.expression) : undefined;
}

/** `own` holds the nodes that run once and that this version does not share with all the others. */
export function workOf(own: readonly ts.Node[], isIterator: (node: ts.Expression) => boolean): Work {
  const isLazy = (node: ts.Node): boolean => {
    const receiver = isOneOf(LAZY_ON_ITERATORS, node) ? receiverOf(node) : undefined;
    return receiver !== undefined && (isLazy(receiver) || isIterator(receiver));
  };
  const eager = own.filter((node) => !isLazy(node));
  return {
    passes: eager.filter(isPass).length,
    temporaries: eager.filter((node) => makesArray(node) && isConsumed(node)).length,
    lazySteps: own.filter(isLazy),
  };
}

/** What is done with a search's answer is the user's own code moved out of the loop, and no pass over the elements. */
export function withoutOutcome(nodes: readonly ts.Node[]): readonly ts.Node[] {
  const branches = nodes.flatMap((node): ts.Node[] => {
    if (ts.isIfStatement(node)) return [node.thenStatement];
    return ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse] : [];
  });
  const certain = nodes.filter((node) => !branches.some((branch) => contains(branch, node)));
  return certain.some(isPass) ? certain : nodes;
}

function isPass(node: ts.Node): boolean {
  if (ts.isSpreadElement(node)) return algorithmOf(node.parent) === undefined;
  return loopFormOf(node) !== undefined || algorithmOf(node) !== undefined;
}

export function makesArray(node: ts.Node): boolean {
  return (
    isOneOf(MAKES_ARRAY, node) ||
    (ts.isArrayLiteralExpression(node) && node.elements.some(ts.isSpreadElement))
  );
}

/** The array only feeds a further step. */
function isConsumed(array: ts.Node): boolean {
  const { parent } = outermost(array);
  if (ts.isPropertyAccessExpression(parent)) {
    return isOneOf(IN_PLACE, parent.parent) ? isConsumed(parent.parent) : true;
  }
  return ts.isSpreadElement(parent) || ts.isForOfStatement(parent) || algorithmOf(parent) !== undefined;
}
