import { ts } from "ts-morph";
import { caveat, obstacle } from "../../../../analysis/concern";
import type { FileContext } from "../../../../analysis/context";
import { effectsOfEvaluating } from "../../../../analysis/effects";
import { influence } from "../../../../analysis/effects/ordering";
import { lateFirstValueConcern } from "../../../../analysis/loops/evidence/late-update";
import type { DistinctTerminal } from "../../../../analysis/loops/model/helpers";
import { quoted } from "../../../../analysis/syntax";
import { isLiteral } from "../../../../analysis/syntax/expressions";
import { isAlways, mayBe, typeOf } from "../../../../analysis/types";
import { mayBeAbsent } from "../../../../analysis/types/presence";
import type { Plan } from "../../../loops/plan";
import { hasJsDocType } from "../../../loops/plan/result";
import { codeIn } from "../../../loops/plan/terms";
import type { Inquiry } from "../../changes";
import type { Walk } from "../walks";
import { mayBeInherited } from "./keys";

const { NumberLike, StringLike } = ts.TypeFlags;

/** The variables that served only the loop are gone; their first values now stand in the call. */
export function* droppedBy(context: FileContext, plan: Plan, walks: readonly Walk[]): Inquiry {
  const { model, needless = [] } = plan;
  const { terminal } = model;
  if (terminal.kind !== "helper") return;
  const documented = needless.find(hasJsDocType);
  if (documented)
    yield obstacle(
      `the type comment of ${quoted(documented.name)} would be left on another variable`,
      documented,
    );
  const last = walks[0]?.operations.at(-1)?.after?.flatMap(codeIn) ?? [];
  const absent = last
    .filter(ts.isExpression)
    .find((value) => !isLiteral(value) && mayBeAbsent(context, value));
  if (absent)
    yield caveat(
      `a default would take its place; this assumes that ${quoted(absent)} is never undefined`,
      absent,
    );
  for (const { initializer } of needless) {
    if (initializer && last.includes(initializer) && !isLiteral(initializer))
      yield lateFirstValueConcern(context, model, initializer, true);
  }
  if (terminal.algorithm === "uniqBy") yield* lookupOf(context, terminal, walks);
}

/** A Set tells keys apart as `includes` does. */
function* lookupOf(context: FileContext, { lookup, key }: DistinctTerminal, walks: readonly Walk[]): Inquiry {
  const type = typeOf(context, key);
  if ((lookup === "indexOf" || lookup === "result") && mayBe(context, type, NumberLike))
    yield caveat(`a Set finds NaN and \`===\` does not; this assumes that ${quoted(key)} is not NaN`, key);
  if (lookup === "result") {
    yield {
      kind: "rerun",
      code: [key],
      how: "elsewhere",
      because: "each key would be worked out just once",
      certain: walks[0]?.source.reads,
    };
    yield influence(
      context,
      effectsOfEvaluating(
        context,
        walks.flatMap(({ code }) => code),
      ),
      effectsOfEvaluating(context, [key]),
    );
  }
  if (lookup !== "property") return;
  if (!isAlways(context, type, StringLike) && !isAlways(context, type, NumberLike))
    yield caveat(
      `an object turns its keys into strings and a Set does not; this assumes that ${quoted(key)} is always a string, or always a number`,
      key,
    );
  if (mayBeInherited(context, key))
    yield caveat(
      `the loop takes a name such as "constructor" for one that it has seen; this assumes that ${quoted(key)} is never such a name`,
      key,
    );
}
