import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import type { Capture } from "../../analysis/extraction/captures";
import { calleeName, type Role } from "../../analysis/lambdas/roles";
import { occurrencesIn } from "../../analysis/names/scope";
import { type Lambda, quoted, spanOf } from "../../analysis/syntax";
import { genericCalleeOf, isStrict, isTypeChecked } from "../../analysis/types";
import type { Edit } from "../../data/finding";
import { printFunction, type Routine } from "../extraction/routine";
import { TypeWriter } from "../extraction/type-writer";
import { place } from "../print/code";
import { commentLines, lostComments } from "../print/statements";
import type { Destination } from "./destination";
import { hasJsDoc } from "./forwarder";

export interface Subject {
  readonly context: FileContext;
  readonly lambda: Lambda;
  readonly role: Role;
  readonly captures: readonly Capture[];
}

export function writerFor({ context, lambda, captures }: Subject, { host }: Destination): TypeWriter {
  const types = new TypeWriter(context, lambda, host);
  types.carry([lambda], captures);
  return types;
}

export function selfReference({ context, lambda }: Subject): Concern[] {
  const [use] = lambda.name ? occurrencesIn(context, lambda.name, lambda.body) : [];
  return use ? [obstacle(`it refers to itself as ${quoted(use)}`, use)] : [];
}

/** Some callers read a function's text, which a forwarding lambda or a bound function does not have. */
export function sourceCaveats({ lambda, role }: Subject): Concern[] {
  if (role.kind === "test" && lambda.parameters.some(({ name }) => !ts.isIdentifier(name)))
    return [caveat("a test runner may read its fixtures from the parameter's pattern")];
  const callee = ts.isCallExpression(lambda.parent) ? calleeName(lambda.parent) : undefined;
  return /^(\$+eval|evaluate\w*|execute\w*Script|waitForFunction|addInitScript)$/.test(callee ?? "")
    ? [caveat(`\`${callee}\` must not send the function's text elsewhere, where the new name means nothing`)]
    : [];
}

/** The lambda that stays behind has a plain name for each pattern, and needs the context to give it a type. */
export function forwardingObstacles({ context, lambda }: Subject): Concern[] {
  const pattern = lambda.parameters.find(({ name, type }) => !ts.isIdentifier(name) && !type);
  if (!pattern || hasJsDoc(lambda) || !isTypeChecked(context) || !isStrict(context, "noImplicitAny"))
    return [];
  return context.checker.getContextualType(lambda)?.getNonNullableType().getCallSignatures().length
    ? []
    : [obstacle(`nothing gives ${quoted(pattern)} a type`, pattern)];
}

/** In the options of a generic call, a function with written types would change what the other options infer. */
export function inferenceObstacles({ context, lambda }: Subject): Concern[] {
  if (!isTypeChecked(context) || !ts.isPropertyAssignment(lambda.parent)) return [];
  const call = ts.findAncestor(
    lambda.parent,
    (node) => !ts.isPropertyAssignment(node) && !ts.isObjectLiteralExpression(node),
  );
  if (
    !call ||
    !ts.isCallOrNewExpression(call) ||
    call.typeArguments ||
    lambda.parameters.every(({ type }) => type)
  )
    return [];
  return genericCalleeOf(context, call)
    ? [
        obstacle(
          `${quoted(call.expression)} infers its types from this lambda and the ones beside it`,
          lambda,
        ),
      ]
    : [];
}

/** The declaration, with the comments of the lambda's head above it, and `use` in the lambda's place. */
export function move(
  { context, lambda }: Subject,
  destination: Destination,
  routine: Routine,
  use: string,
): Edit[] {
  const lost = lostComments(lambda, spanOf(lambda), `${printFunction("kept", routine)}\n(${use})`);
  return [
    destination.declare(routine, commentLines(lambda, lost)),
    { ...spanOf(lambda), text: place(context.file, lambda.getStart(), use) },
  ];
}
