import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import type { Binding } from "../../analysis/functors/binding";
import { anatomyOf } from "../../analysis/functors/fields";
import { bindingIn, forwardingIn, isFunctionBind } from "../../analysis/functors/forms";
import { type Functor, functorOf } from "../../analysis/functors/functor";
import { usersOf } from "../../analysis/functors/users";
import { nodesOfKind, quoted, spanOf } from "../../analysis/syntax";
import type { Candidate, Draft, Finder } from "../finder";
import { sortVerdicts, type Verdict } from "../verdict";
import { bindToLambda } from "./bind-to-lambda";
import { explainBinding, explainFunctor } from "./explain";
import { lambdaToBind } from "./lambda-to-bind";
import { toClosure } from "./to-closure";

const { SyntaxKind } = ts;

const findFunctors: Finder = (context) =>
  nodesOfKind<ts.ClassDeclaration>(context.file, SyntaxKind.ClassDeclaration)
    .flatMap((declaration) => functorOf(declaration) ?? [])
    .map((functor) => ({
      rules: ["functor-class"],
      header: { start: functor.declaration.getStart(), end: functor.name.end },
      extent: spanOf(functor.declaration),
      examine: () => examineFunctor(context, functor),
    }));

const findBindCalls: Finder = (context) =>
  nodesOfKind<ts.CallExpression>(context.file, SyntaxKind.CallExpression)
    .flatMap((call) => bindingIn(call) ?? [])
    .map((binding) =>
      offer(binding, "Replace bind with a lambda", () =>
        isFunctionBind(context, binding)
          ? bindDraft(context, binding, "This `bind` can be a lambda", bindToLambda(context, binding))
          : undefined,
      ),
    );

const findForwardingLambdas: Finder = (context) =>
  nodesOfKind<ts.ArrowFunction>(context.file, SyntaxKind.ArrowFunction).flatMap((lambda) => {
    const binding = forwardingIn(lambda);
    if (!binding) return [];
    return offer(binding, "Replace the lambda with bind", () =>
      bindDraft(
        context,
        binding,
        `This lambda only calls ${quoted(binding.target)}`,
        lambdaToBind(context, binding, lambda),
      ),
    );
  });

export const functorFinders: readonly Finder[] = [findFunctors, findBindCalls, findForwardingLambdas];

function examineFunctor(context: FileContext, functor: Functor): Draft {
  const anatomy = anatomyOf(context, functor);
  const users = usersOf(context, functor);
  const { choices, refusals } = sortVerdicts([toClosure(context, functor, anatomy, users)]);
  return {
    rule: "functor-class",
    advice: choices.length > 0 ? "advised" : "on-request",
    message: `${quoted(functor.name)} is only a constructor and one method, which a closure can be`,
    algorithm: "closure",
    choices,
    refusals,
    explain: () => explainFunctor(context, functor, anatomy, users, choices),
  };
}

function offer({ node, target }: Binding, offerTitle: string, examine: () => Draft | undefined): Candidate {
  const extent = spanOf(node);
  // The body of a function that is bound on the spot is no header.
  const header = ts.isFunctionExpression(target) ? { start: extent.start, end: target.body.pos } : extent;
  return { rules: ["bind"], header, extent, offerTitle, examine };
}

function bindDraft(context: FileContext, binding: Binding, message: string, verdict: Verdict): Draft {
  const { choices, refusals } = sortVerdicts([verdict]);
  const explain = () => explainBinding(context, binding, choices);
  return { rule: "bind", advice: "on-request", message, algorithm: "bind", choices, refusals, explain };
}
