import { HELPERS } from "../../../../analysis/libraries/catalogue";
import type { Plan } from "../../plan";
import { flowFrom } from "../../plan/flow";
import { inventName, type Planning, planOf, withElementName } from "../../plan/planning";
import { predicateOf } from "../../plan/predicate";
import { provide } from "../../plan/provision";
import { withHelper, withProvision } from "../../plan/provision-calls";
import { word } from "../../plan/terms";

/** An index that moves over the characters of a text while they pass a test. */
export function skipWhile(start: Planning): Plan | undefined {
  const { source } = start.model;
  const { derivation } = source;
  if (derivation?.kind !== "skipping") return undefined;
  const { name, uses, test, byCode } = derivation;
  const element = inventName(start, byCode ? ["code", "charCode"] : ["char", "character"]);
  const named = withElementName(start, element);
  // The index goes away with the reads that hold it.
  const planning = { ...named, renames: [...named.renames, ...uses.map((node) => ({ node, to: element }))] };
  const provision = provide(planning, byCode ? HELPERS.skipCodesWhile : HELPERS.skipCharsWhile);
  const flow = flowFrom(planning, source, [test]);
  const callback = predicateOf(planning, flow, [
    { kind: "filter", statement: test, condition: test, isGuard: false },
  ]);
  const value = withHelper(planning, flow, provision, { before: [word(name.text)], callback });
  return withProvision(
    planOf(planning, value.algorithms, { kind: "update", target: name, by: "=", value }),
    provision,
  );
}
