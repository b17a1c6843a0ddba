import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { projectFiles } from "../project/files";
import { exitsOf } from "../syntax/control-flow";
import { findAll, isLoop } from "../syntax";
import { isJavaScript } from "../types";
import { isUnbounded } from "./eagerness";
import { kinshipOf } from "./members";
import { isMember, type Routine } from "./routines";
import { withParentheses } from "./slots";
import { wordsNamed } from "./words";

/** A generator that a callback could be fed from. */
export interface Source extends Routine {
  readonly yields: readonly ts.YieldExpression[];
  /** A `yield` whose result is read, as in a coroutine. */
  readonly answered?: ts.YieldExpression;
  readonly isEndless: boolean;
  readonly element?: ts.Type;
  readonly written?: ts.TypeNode;
}

const ITERABLES = /^(Async)?(Generator|Iterable|IterableIterator|Iterator)$/;

/** It can be called by a plain name, or iterated as `this`. */
export function isCallableGenerator({ fn, name, form }: Routine): boolean {
  if (!fn.asteriskToken || form === "property") return false;
  if (!ts.isComputedPropertyName(name)) return ts.isMemberName(name);
  return /^\[Symbol\.(iterator|asyncIterator)\]$/.test(name.getText());
}

export function sourceOf(context: FileContext, routine: Routine): Source {
  const { checker } = context;
  const { fn, body } = routine;
  const yields = exitsOf(body)
    .map(({ node }) => node)
    .filter(ts.isYieldExpression);
  const answered = yields.find(
    (node) => !node.asteriskToken && !ts.isExpressionStatement(withParentheses(node).parent),
  );
  const isEndless = findAll(body, isLoop).some(
    (loop) =>
      isUnbounded(loop) && !exitsOf(loop.statement).some(({ kind }) => kind === "break" || kind === "return"),
  );
  const result = checker.getSignatureFromDeclaration(fn)?.getReturnType();
  const isStandard = result && ITERABLES.test(result.getSymbol()?.name ?? "");
  const element = isStandard ? checker.getTypeArguments(result as ts.TypeReference)[0] : undefined;
  const annotation = isJavaScript(context.file) ? ts.getJSDocReturnType(fn) : fn.type;
  const isWritten =
    annotation && ts.isTypeReferenceNode(annotation) && ITERABLES.test(annotation.typeName.getText());
  return {
    ...routine,
    yields,
    answered,
    isEndless,
    element,
    written: isWritten ? annotation.typeArguments?.[0] : undefined,
  };
}

/** The namesake of a method in a class or object that stands in for the method's class without extending it. */
export function implementerOf(context: FileContext, routine: Routine): ts.Node | undefined {
  if (!isMember(routine)) return undefined;
  const spelling = /[#\w$]+(?=\]?$)/.exec(routine.name.getText())?.[0] ?? "";
  const memberOf = ({ parent }: ts.Node): ts.Node =>
    ts.isComputedPropertyName(parent.parent ?? parent) ? parent.parent.parent : parent;
  return projectFiles(context)
    .flatMap((file) => wordsNamed(file, spelling))
    .find((word) => {
      const member = memberOf(word);
      return (
        (ts.isClassElement(member) || ts.isObjectLiteralElement(member)) &&
        kinshipOf(context, routine, member) === "imitates"
      );
    });
}
