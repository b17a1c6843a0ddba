import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import type { Binding } from "../../analysis/functors/binding";
import { bindingIn, forwardingIn, isFunctionBind } from "../../analysis/functors/forms";
import { type Functor, functorOf } from "../../analysis/functors/functor";
import { isLambda, nodesOfKind, quoted, spanOf, unwrap } from "../../analysis/syntax";
import { judgeNaming } from "../extraction/naming";
import type { Candidate, Draft, Finder } from "../finder";
import { judge } from "../judge";
import { toArrowInquiry, toBindInquiry, toLambdaInquiry } from "../judge/bind";
import { closureInquiry } from "../judge/functors";
import { keepDirectives } from "../print/directives";
import { refuseMisfit, sortVerdicts, type Verdict, verdictOf } from "../verdict";
import { explainBinding, explainFunctor } from "./explain";
import { planClosure } from "./plan/closure";
import { planLambda } from "./plan/lambda";
import { printArrowFunction, printBind, printLambda } from "./print/bind";
import { printClosure } from "./print/closure";

const CLOSURE = { id: "closure", title: "Replace with a function that returns a closure" };
const LAMBDA = { id: "lambda", title: "Replace bind with a lambda" };
const ARROW = { id: "lambda", title: "Replace bind with an arrow function" };
const BIND = { id: "bind", title: "Replace the lambda with bind" };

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
      offer(binding, LAMBDA.title, () =>
        isFunctionBind(context, binding)
          ? bindDraft(context, binding, "This `bind` can be a lambda", bindToLambda(context, binding))
          : undefined,
      ),
    );

const findForwardingLambdas: Finder = (context) =>
  nodesOfKind<ts.ArrowFunction>(context.file, SyntaxKind.ArrowFunction).flatMap((lambda) => {
    const binding = forwardingIn(lambda);
    if (!binding) return [];
    return offer(binding, BIND.title, () =>
      bindDraft(
        context,
        binding,
        `This lambda only calls ${quoted(binding.target)}`,
        verdictOf(BIND, judge(context, toBindInquiry(context, binding, lambda)), () =>
          keepDirectives(context.file, printBind(context, binding)),
        ),
      ),
    );
  });

export const functorFinders: readonly Finder[] = [findFunctors, findBindCalls, findForwardingLambdas];

function examineFunctor(context: FileContext, functor: Functor): Draft {
  const plan = planClosure(context, functor);
  const concerns = judge(context, closureInquiry(context, plan));
  const { choices, refusals } = sortVerdicts([
    judgeNaming(context, CLOSURE, concerns, () => keepDirectives(context.file, printClosure(context, plan))),
  ]);
  return {
    rule: "functor-class",
    advice: choices.length > 0 ? "advised" : "on-request",
    message: `${quoted(functor.name)} is only a constructor and one method, which a closure can be`,
    algorithm: "closure",
    choices,
    refusals,
    explain: () => explainFunctor(context, functor, plan.anatomy, plan.users, choices),
  };
}

function bindToLambda(context: FileContext, binding: Binding): Verdict {
  const fn = unwrap(binding.target);
  if (isLambda(fn))
    return verdictOf(ARROW, judge(context, toArrowInquiry(context, binding, fn)), () =>
      keepDirectives(context.file, printArrowFunction(context, binding, fn)),
    );
  const plan = planLambda(context, binding);
  if ("reason" in plan) return refuseMisfit(LAMBDA, plan);
  return judgeNaming(context, LAMBDA, judge(context, toLambdaInquiry(context, plan)), () =>
    keepDirectives(context.file, printLambda(context, plan)),
  );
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
