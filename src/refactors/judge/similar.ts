import { ts } from "ts-morph";
import { caveat, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { type Capture, typeOfCapture } from "../../analysis/extraction/captures";
import type { Twin } from "../../analysis/similar/twins";
import { narrowedBy } from "../../analysis/similar/typing";
import { findAll, quoted } from "../../analysis/syntax";
import { exitsOf } from "../../analysis/syntax/control-flow";
import { isLiteral } from "../../analysis/syntax/expressions";
import { isSameType, isTypeChecked, typeOf } from "../../analysis/types";
import { hostOf, type Merger, stayingIn } from "../similar/plan";
import { movedPartsOf, type Place, sharedArgumentsOf } from "../similar/variations";
import type { Inquiry } from "./changes";
import { newFunction, typeConcerns } from "./extraction";

export function* mergerInquiry(context: FileContext, plan: Merger): Inquiry {
  const { twins, home, slots, passed, signature, gaps } = plan;
  yield* sameInputs(context, passed, twins[0].name);
  for (const { locals, nodes } of slots.flatMap(({ places }) => places))
    yield* sameInputs(context, locals, nodes[0]);
  for (const [index, twin] of twins.entries()) yield* wrapping(context, plan, twin, index);
  yield* typeConcerns(gaps);
  for (const { name } of signature.typeParameters)
    yield obstacle(`the shared function would need the type parameter ${quoted(name)}`, name);
  yield* newFunction(context, home, twins[0].body, signature);
  if (signature.isAsync)
    yield caveat("each wrapper's promise settles a little later, so other tasks may run first");
}

/** One list of parameters must serve every twin. */
function* sameInputs(context: FileContext, lists: readonly (readonly Capture[])[], at: ts.Node): Inquiry {
  const [own = [], ...others] = lists;
  const typed = (capture: Capture): ts.Type => typeOfCapture(context, capture, capture.name);
  const isSame = (capture: Capture, other: Capture | undefined): boolean =>
    capture.name.text === other?.name.text &&
    (!isTypeChecked(context) || isSameType(context, typed(capture), typed(other)));
  if (
    !others.every(
      (list) => list.length === own.length && own.every((capture, index) => isSame(capture, list[index])),
    )
  )
    yield obstacle(
      `${quoted(at)} and its counterpart use different variables, or variables of different types`,
      at,
    );
}

function* wrapping(context: FileContext, plan: Merger, twin: Twin, index: number): Inquiry {
  const { home, slots, passed } = plan;
  const { body } = twin;
  const staying = stayingIn(slots, index);
  yield { kind: "replace", removed: body.statements, kept: body.statements };
  yield {
    kind: "move",
    code: [body],
    to: hostOf(home, twin),
    into: home.kind === "method" ? "method" : "function",
    passed: passed[index],
    staying,
    rewritten: exitsOf(body).map(({ node }) => node),
  };
  for (const { kind, places } of slots) {
    for (const place of places) {
      const node = place.nodes[index] ?? place.nodes[0];
      if (kind === "lambda") yield* intoLambda(context, plan, twin, place, index);
      else if (!isLiteral(node)) yield { kind: "retime", value: node, earliest: body };
      if (kind === "value") yield { kind: "move", code: [node], to: body, into: "value" };
      const narrowed = isTypeChecked(context) ? narrowedBy(context, node, body) : undefined;
      yield (
        narrowed && obstacle(`${quoted(node)} narrows ${quoted(narrowed)}, and a parameter would not`, node)
      );
    }
  }
}

function* intoLambda(
  context: FileContext,
  { twins }: Merger,
  { fn, body }: Twin,
  place: Place,
  index: number,
): Inquiry {
  const node = place.nodes[index] ?? place.nodes[0];
  const code = movedPartsOf(node, place.sharesArguments);
  const pause = code.flatMap(exitsOf)[0]?.node;
  yield pause && obstacle(`${quoted(pause)} cannot move into a lambda`, pause);
  yield { kind: "move", code, to: body, into: "arrow", passed: place.locals[index] };
  const between = sharedArgumentsOf(place, node);
  // The callee was looked up before its arguments ran.
  for (const value of between.length > 0 ? code : [])
    yield { kind: "retime", value, earliest: node, between, later: true };
  if (!isTypeChecked(context)) return;
  if (typeOf(context, node).flags & ts.TypeFlags.Never)
    yield obstacle(`the compiler would not see that ${quoted(node)} never returns`, node);
  const recursion =
    !fn.type &&
    findAll(node, ts.isIdentifier).find(({ text }) => twins.some(({ name }) => name.text === text));
  if (recursion) yield obstacle(`the result type of ${quoted(recursion)} would depend on itself`, recursion);
}
