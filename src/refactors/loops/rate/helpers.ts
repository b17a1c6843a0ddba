import { ts } from "ts-morph";
import { HELPERS, isInHelper } from "../../../analysis/libraries/catalogue";
import type { Helper } from "../../../analysis/libraries/helper";
import { IN_PLACE } from "../../../analysis/libraries/in-place";
import { breaksHabit, hasNamesake } from "../../../analysis/libraries/supply";
import { isVariableName } from "../../../analysis/names/scope";
import { enclosingFunction, findAll, isAccess } from "../../../analysis/syntax";
import type { Plan } from "../plan";
import { callbacksOf, termsIn } from "../plan/terms";
import { type Doubt, hint, onRequest, type Rating } from "./doubt";

const LONGEST_POUR = 90;
const MOST_CALLBACKS = 2;

/** These stand for a loop so short that the call is a matter of taste, wherever the function comes from. */
const MODEST: readonly Helper[] = [...Object.values(IN_PLACE), HELPERS.concatMap];

export function doubtsOfHelpers(rating: Rating): Doubt[] {
  const { context, plan } = rating;
  const { model, provisions = [] } = plan;
  const { source, terminal } = model;
  const written = provisions.filter(({ supply }) => !supply);
  const notes =
    terminal.kind === "helper" && "notes" in terminal && provisions.length === 0 ? terminal.notes : [];
  return [
    onRequest(isInHelper(source.loop)),
    hint(written.length > 0),
    hint(provisions.some(({ supply }) => supply && breaksHabit(context, supply))),
    onRequest(written.some(({ helper }) => hasNamesake(context, helper))),
    onRequest(written.length > 0 && isHelperItself(plan)),
    ...(provisions.some(({ helper }) => MODEST.includes(helper)) ? doubtsOfModest(rating) : []),
    hint(
      terminal.kind === "fold" &&
        plan.statements.some(({ value }) => termsIn(value).some(({ kind }) => kind === "cast")),
    ),
    hint(plan.algorithms.includes("addAll")),
    // An object that is carried through `reduce` takes as long to read as the loop.
    hint(notes.length > 0),
    onRequest(notes.length > 2),
  ];
}

/** With so little to gain, the call has to be taken in at a glance. */
function doubtsOfModest({ plan: { statements }, printer }: Rating): Doubt[] {
  const callbacks = statements.flatMap(({ value }) => termsIn(value)).flatMap(callbacksOf);
  const poured = callbacks.length > 0 ? statements.filter(({ kind }) => kind === "update") : [];
  return [
    "possible",
    onRequest(callbacks.length > MOST_CALLBACKS),
    onRequest(callbacks.some(({ stages, isOnePass }) => isOnePass && stages.length > 0)),
    onRequest(poured.some(({ value }) => printer.flat(value).text.length > LONGEST_POUR)),
  ];
}

/** The loop is all that its function does, and names only parameters: a new helper would be that function again. */
function isHelperItself({ model: { source } }: Plan): boolean {
  const fn = enclosingFunction(source.loop);
  const { parent } = source.statement;
  if (!ts.isFunctionLike(fn) || parent.parent !== fn || !ts.isBlock(parent)) return false;
  const own = [...fn.parameters.map(({ name }) => name), source.element].map((name) => name?.getText());
  const isCallee = (node: ts.Node): boolean =>
    ts.isCallExpression(node.parent) && node.parent.expression === node;
  return (
    parent.statements.every((each) => each === source.statement || ts.isReturnStatement(each)) &&
    findAll(parent, isVariableName).every(({ text }) => own.includes(text)) &&
    findAll(parent, ts.isCallExpression).length === 1 &&
    findAll(parent, isAccess).every(isCallee) &&
    findAll(parent, ts.isBinaryExpression).length === 0
  );
}
