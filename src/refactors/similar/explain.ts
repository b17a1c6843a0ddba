import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { type Assessment, con, CURRENT, type Explanation, neutral, pro } from "../../data/explanation";
import type { Choice } from "../../data/finding";
import { code, counted, listed } from "../../data/prose";
import { lineChange, linesOf, partOf, quotedNames } from "../extraction/remarks";
import type { Merger } from "./plan";

export function explainMerger(context: FileContext, plan: Merger, choices: readonly Choice[]): Explanation {
  const { twins, slots, passed } = plan;
  const [{ body }] = twins;
  const varying = slots.map(({ places: [{ nodes }] }) => nodes);
  return {
    sentence: `${quotedNames(twins.map(({ name }) => name))} share ${counted(linesOf(body), "line")}, and differ in ${whatVaries(plan)}.`,
    picture: {
      kind: "closure",
      isMerger: true,
      callable: partOf(context, body, false),
      fixed: varying.map((nodes) => ({
        ...partOf(context, nodes[0], false),
        code: nodes.map((node) => node.getText()).join(" or "),
      })),
      state: [],
      perCall: (passed[0] ?? []).map(({ name }) => partOf(context, name)),
    },
    assessments: {
      [CURRENT]: asTheyStand(plan),
      ...Object.fromEntries(choices.map((choice) => [choice.id, merged(context, plan, choice)])),
    },
  };
}

/** "1 call and 2 values". */
export function whatVaries({ slots }: Merger): string {
  const nouns = slots.map(({ kind, places: [{ nodes }] }) =>
    kind === "lambda" && ts.isCallOrNewExpression(nodes[0]) ? "call" : "value",
  );
  return listed(
    [...new Set(nouns)].map((noun) => counted(nouns.filter((other) => other === noun).length, noun)),
  );
}

function asTheyStand({ twins }: Merger): Assessment {
  return {
    intent: [con("The reader must compare them line by line to find what differs")],
    change: [
      pro("Each can change without a thought for the others"),
      con(`A fix to what they share is needed in ${counted(twins.length, "place")}`),
    ],
    locality: [pro("Each reads from top to bottom")],
    debugging: [pro("A breakpoint stops in one of them only")],
    testing: [con(`The same paths need tests ${counted(twins.length, "time")}`)],
  };
}

function merged(context: FileContext, { home, slots, signature }: Merger, choice: Choice): Assessment {
  const lambdas = slots.filter(({ kind }) => kind === "lambda");
  const names = listed(lambdas.map(({ name }) => code(name)));
  return {
    intent: [pro("Each wrapper shows just what is its own")],
    change: [
      pro("A fix is made once"),
      con(
        `A new difference is one more parameter; ${code(home.name)} has ${signature.parameters.length} already`,
      ),
    ],
    locality: [
      con(
        lambdas.length > 0
          ? `The reader jumps to ${code(home.name)}, and back for ${names}`
          : `The reader jumps to ${code(home.name)}`,
      ),
    ],
    debugging: [
      con(
        `${counted(lambdas.length > 0 ? 2 : 1, "frame")} more to step through, and a breakpoint stops for every wrapper`,
      ),
    ],
    testing: [pro("The shared paths need tests once")],
    binding: lambdas.length > 0 ? [neutral(`The code in ${names} runs when it does now, or not at all`)] : [],
    boilerplate: [lineChange(context, choice)],
  };
}
