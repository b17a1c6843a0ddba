import { ts } from "ts-morph";
import { calleeOf } from "../../analysis/effects/callees";
import type { FileContext } from "../../analysis/context";
import { rootOf } from "../../analysis/syntax/expressions";
import { type Binding, targetSignatures } from "../../analysis/functors/binding";
import type { Anatomy } from "../../analysis/functors/fields";
import type { Field, Functor } from "../../analysis/functors/functor";
import type { Users } from "../../analysis/functors/users";
import { outerWritesOf } from "../../analysis/lambdas/outer-writes";
import { algorithmCallOf } from "../../analysis/lambdas/roles";
import { contains } from "../../analysis/syntax";
import {
  type Assessment,
  con,
  CURRENT,
  type Explanation,
  neutral,
  pro,
  type Remark,
} from "../../data/explanation";
import type { Choice } from "../../data/finding";
import type { Part } from "../../data/picture";
import { code, counted } from "../../data/prose";
import {
  bindFamiliarity,
  lineChange,
  linesOf,
  partOf,
  quotedNames,
  statefulPredicate,
} from "../extraction/remarks";
import { typeLabel } from "../print/type-text";

function answersYesOrNo(signature: ts.Signature | undefined): boolean {
  return !!signature && !!(signature.getReturnType().flags & ts.TypeFlags.BooleanLike);
}

function stateRemarks(writes: readonly ts.Node[], isPredicate: boolean): Remark[] {
  if (writes.length === 0) return [];
  return [isPredicate ? statefulPredicate(writes) : con(`Each call writes ${quotedNames(writes)}`)];
}

export function explainFunctor(
  context: FileContext,
  { name, method, member, declaration }: Functor,
  { fields }: Anatomy,
  { usages }: Users,
  [choice]: readonly Choice[],
): Explanation {
  const writes = outerWritesOf(context, method);
  const isState = ({ uses }: Field): boolean =>
    writes.some((write) => uses.some((use) => contains(write, use)));
  const nodeOf = (field: Field): ts.Node[] => [field.declaration?.name ?? field.uses[0]?.name ?? []].flat();
  const [changing, fixed] = [
    fields.filter(isState).flatMap(nodeOf),
    fields.filter((field) => !isState(field)).flatMap(nodeOf),
  ];
  const outer = writes.filter((write) => rootOf(write).kind !== ts.SyntaxKind.ThisKeyword);
  const state = stateRemarks(
    [...changing, ...outer],
    answersYesOrNo(context.checker.getSignatureFromDeclaration(method)),
  );
  const places = usages.reduce(
    (sum, { constructions, selections }) => sum + constructions.length + selections.length,
    0,
  );
  const methodName = code(member.name.getText());
  const kept = [...fixed, ...changing];
  return {
    sentence: `${code(name.text)} keeps ${kept.length > 0 ? quotedNames(kept) : "nothing"} so that ${methodName} can be called later.`,
    picture: {
      kind: "closure",
      callable: partOf(context, member.name),
      fixed: fixed.map((node) => partOf(context, node)),
      state: [...changing, ...outer].map((node) => partOf(context, node)),
      perCall: method.parameters.map((parameter) => partOf(context, parameter.name)),
    },
    assessments: {
      [CURRENT]: {
        intent: [
          pro(`Each call names what it does: ${methodName}`),
          con("A class suggests more than one operation"),
        ],
        change: [pro("A second method is easy to add")],
        algorithms: ts.isArrowFunction(method)
          ? [neutral(`An algorithm must be handed ${methodName}, not the instance`)]
          : [con("Needs a lambda or `bind` before an algorithm can call it")],
        debugging: [pro("An instance shows its class and its fields")],
        boilerplate: [con(`${counted(linesOf(declaration), "line")} and a \`new\` for one function`)],
        callers: [pro("None")],
        state,
      },
      ...(choice && {
        [choice.id]: {
          intent: [pro("It is a function, and is called like one")],
          change: [con("A second operation means going back to an object")],
          algorithms: [pro("Can be handed to an algorithm as it is, with no `this` to lose")],
          debugging: [con("Its variables show only while it runs")],
          boilerplate: [lineChange(context, choice)],
          callers: [
            places > 0
              ? con(`${counted(places, "place")} in ${counted(usages.length, "file")}`)
              : pro("None"),
          ],
          state: [
            ...state,
            ...(changing.length > 0
              ? [pro(`Each closure has its own ${quotedNames(changing)}, out of others' reach`)]
              : []),
          ],
        },
      }),
    },
  };
}

function perCallOf(context: FileContext, binding: Binding): Part[] {
  const { node, fixed } = binding;
  if (ts.isArrowFunction(node)) return node.parameters.map(({ name }) => partOf(context, name));
  return (targetSignatures(context, binding)[0]?.parameters ?? []).slice(fixed.length).map((symbol) => ({
    code: symbol.name,
    type: typeLabel(context, context.checker.getTypeOfSymbol(symbol)),
  }));
}

export function explainBinding(
  context: FileContext,
  binding: Binding,
  [choice]: readonly Choice[],
): Explanation {
  const { node, target, receiver } = binding;
  const fixed = [...(receiver ? [receiver] : []), ...binding.fixed];
  const writes = calleeOf(context, target).bodies.flatMap((body) => outerWritesOf(context, body));
  const isPredicate =
    algorithmCallOf(node)?.job === "test" || answersYesOrNo(targetSignatures(context, binding)[0]);
  const state = stateRemarks(writes, isPredicate);
  const values = quotedNames(fixed.length > 0 ? fixed : [target]);
  const bound: Assessment = {
    binding: [pro(`Fixes ${values} now, whatever happens later`), con("Does not see a later change")],
    boilerplate: [pro("No parameters to name")],
    familiarity: [bindFamiliarity(context)],
    misuse: [con("Hands on every argument, such as the index that `map` adds")],
    errors: [con("A wrong argument is reported against the overloads of `bind`")],
    debugging: [con("No line of its own to stop on")],
    state,
  };
  const lambda: Assessment = {
    binding: [
      pro(`Reads ${values} on each call, so it is never stale`),
      con("A later change alters what it does"),
    ],
    boilerplate: [con("Names each parameter twice")],
    familiarity: [pro("Reads as the call that it makes")],
    misuse: [pro("Hands on only the arguments that it names")],
    errors: [pro("A wrong argument is reported where it stands")],
    debugging: [pro("A breakpoint fits on the call")],
    state,
  };
  const [now, then] = ts.isArrowFunction(node) ? [lambda, bound] : [bound, lambda];
  return {
    sentence: `Call ${code(target.getText())} later${fixed.length > 0 ? `, with ${values} already settled` : ""}.`,
    picture: {
      kind: "closure",
      callable: partOf(context, target),
      fixed: fixed.map((value) => partOf(context, value)),
      state: writes.map((write) => partOf(context, write)),
      perCall: perCallOf(context, binding),
    },
    assessments: { [CURRENT]: now, ...(choice && { [choice.id]: then }) },
  };
}
