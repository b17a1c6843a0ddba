import { ts } from "ts-morph";
import type { LambdaLimits } from "../../data/settings";
import { memoize } from "../context";
import { isLambda, isLoop } from "../syntax";
import { algorithmCallOf } from "./roles";

export interface Size {
  readonly statements: number;
  /** How many branches, loops and functions stand around the innermost statement. */
  readonly depth: number;
}

const NOTHING: Size = { statements: 0, depth: 0 };

export function exceeds({ statements, depth }: Size, limits: LambdaLimits): boolean {
  return statements > limits.maxStatements || depth > limits.maxDepth;
}

function isCounted(node: ts.Node): boolean {
  return (
    ts.isStatement(node) && !ts.isBlock(node) && !ts.isEmptyStatement(node) && !ts.isLabeledStatement(node)
  );
}

function nests(node: ts.Node): boolean {
  if (ts.isIfStatement(node)) return !(ts.isIfStatement(node.parent) && node.parent.elseStatement === node);
  const hasBlock = ts.isFunctionLike(node) && "body" in node && !!node.body && ts.isBlock(node.body);
  return hasBlock || isLoop(node) || ts.isSwitchStatement(node) || ts.isTryStatement(node);
}

/** Measures bodies. A long lambda inside is reported itself, so it does not count against the one around it. */
export function sizeMeter(limits: LambdaLimits): (body: ts.Node) => Size {
  const measureInside = (node: ts.Node): Size => {
    let { statements, depth } = NOTHING;
    ts.forEachChild(node, (child) => {
      const inner = isLambda(child)
        ? nested(child)
        : isLoop(child)
          ? remembered(child)
          : measureInside(child);
      statements += inner.statements + Number(isCounted(child));
      depth = Math.max(depth, inner.depth + Number(nests(child)));
    });
    return { statements, depth };
  };
  const remembered = memoize(measureInside);
  const nested = (lambda: ts.ArrowFunction | ts.FunctionExpression): Size => {
    const size = remembered(ts.isBlock(lambda.body) ? lambda.body : lambda);
    return exceeds(size, limits) && algorithmCallOf(lambda) ? NOTHING : size;
  };
  return remembered;
}
