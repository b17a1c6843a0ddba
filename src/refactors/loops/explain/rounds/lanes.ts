import type { FileContext } from "../../../../analysis/context";
import type { Source } from "../../../../analysis/loops/model";
import type { Deed, Rounds } from "../../../../analysis/rounds";
import type { Guard } from "../../../../analysis/rounds/acts";
import type { Change } from "../../../../analysis/names/changes";
import type { Job } from "../../../../analysis/rounds/jobs";
import { isLoop } from "../../../../analysis/syntax";
import type { Lane } from "../../../../data/picture";
import { counted } from "../../../../data/prose";
import { sourceStep, sourceSubject } from "../loop-scenes";
import { quote, spanOfAll, type Story } from "../scenes";
import { named, whenOf } from "./parts";

export function lanesStory(
  context: FileContext,
  source: Source,
  jobs: readonly Job[],
  rounds: Rounds,
): Story {
  const { exits } = rounds;
  // An exit has a lane of its own, so its test is not said again of all that follows it.
  const isOwn = ({ node, isEarlier }: Guard) =>
    !isEarlier || !exits.some(({ guards }) => guards.at(-1)?.node === node);
  const laneOf = (name: string, motion: Lane["motion"], deeds: readonly Deed[]): Lane => {
    const guards = sharedGuards(deeds).filter(isOwn);
    const tests = guards.flatMap(({ node, holds }) => (isLoop(node) ? [] : { code: node.getText(), holds }));
    const nodes = deeds.map(({ node }) => node);
    const code = nodes.map((node) => node.getText().replace(/;$/, "")).join("; ");
    return { name, motion, code, span: spanOfAll(nodes), when: whenOf(guards), tests };
  };
  const lanes = [
    ...jobs.map(({ results, deeds }) =>
      laneOf(results.map(({ name }) => name).join(", ") || "effect", motionOf(results), deeds),
    ),
    ...exits.map((exit) => laneOf("way out", "stop", [exit])),
  ].toSorted((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));

  const effects = jobs.flatMap(({ results, deeds }) => (results.length > 0 ? [] : deeds));
  const [effect, more] = effects;
  const clauses = [
    `work out ${named(jobs.flatMap(({ results }) => results))}`,
    ...(effect ? [`run ${more ? counted(effects.length, "statement") : quote(effect.node)}`] : []),
  ];
  const ending = exits.length > 0 ? ", perhaps stopping early" : "";
  return {
    sentence: `In one pass over ${sourceSubject(context, source)}, ${clauses.join(", and ")}${ending}.`,
    picture: { kind: "lanes", source: sourceStep(context, source), lanes, backward: source.backward },
    purpose: `${jobs.length} separate jobs`,
  };
}

function sharedGuards([first, ...others]: readonly Deed[]): Guard[] {
  return (first?.guards ?? []).filter(({ node, holds }) =>
    others.every(({ guards }) => guards.some((other) => other.node === node && other.holds === holds)),
  );
}

function motionOf(results: readonly Change[]): Lane["motion"] {
  if (results.length === 0) return "visit";
  return results.some(({ reassigns }) => reassigns) ? "fold" : "collect";
}
