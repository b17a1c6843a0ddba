import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { boundNames, declarationOf, isVariableName } from "../../names/scope";
import { contains, findAll } from "../../syntax";
import { isPath, rootOf, sameSyntax } from "../../syntax/expressions";
import { asFork } from "../jumps";
import { effectOf } from "../loop-nodes";
import type { Source, Stage, Step, Value } from "../model";

/** What is left of a body once `stages` are peeled off. */
export interface Remainder {
  readonly source: Source;
  readonly stages: readonly Stage[];
  /** The innermost loop, whose body `steps` is. */
  readonly inner: Source;
  readonly steps: readonly Step[];
}

/** The expression of a remainder that is one expression statement. */
export function soleEffect({ steps }: Remainder): ts.Expression | undefined {
  return steps.length === 1 ? effectOf(steps[0]) : undefined;
}

/** The same variable or property on every round. */
export function isOuterTarget(context: FileContext, { source }: Remainder, target: ts.Expression): boolean {
  if (!isPath(target)) return false;
  const names = findAll(target, isVariableName);
  const isOwn = (name: ts.Identifier): boolean => {
    const declaration = declarationOf(context, name);
    const isLocal = declaration?.getSourceFile() === context.file && contains(source.loop, declaration);
    return isLocal || name.text === source.index?.getText() || name.text === source.element?.getText();
  };
  return !names.some(isOwn) && (names.length > 0 || rootOf(target) !== target);
}

/** The steps declare a name that `parts` use, so that those cannot stand without them. */
export function leansOnSteps({ steps }: Remainder, parts: readonly ts.Node[]): boolean {
  const declared = steps
    .flatMap((step) => findAll(step, ts.isVariableDeclaration))
    .filter((each) => !parts.some((part) => contains(part, each)));
  const names = declared.flatMap(({ name }) => boundNames(name)).map(({ text }) => text);
  return parts.some((part) => findAll(part, isVariableName).some(({ text }) => names.includes(text)));
}

export interface Store {
  readonly target: ts.Expression;
  readonly value: Value;
}

/** Reads one store, or an if/else whose every branch stores into the same target. */
export function storeOf(
  source: Source,
  steps: readonly Step[],
  read: (effect: ts.Expression) => Store | undefined,
): Store | undefined {
  const fork = asFork(source, steps);
  if (!fork) {
    const effect = steps.length === 1 ? effectOf(steps[0]) : undefined;
    return effect && read(effect);
  }
  const [yes, no] = [storeOf(source, fork.whenTrue, read), storeOf(source, fork.whenFalse, read)];
  if (!yes || !no || !sameSyntax(yes.target, no.target)) return undefined;
  return {
    target: yes.target,
    value: { condition: fork.condition, whenTrue: yes.value, whenFalse: no.value },
  };
}
