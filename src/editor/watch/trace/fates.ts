import type { Lane, Motion, PipelineStep } from "../../../data/picture";
import type { Fate } from "../../../data/watch";
import type { LoopPlan, Tap } from "../../../data/watch-plan";
import { cut, joined } from "./events";
import { additionTo, type Seen } from "./seen";

const TESTS: readonly Motion[] = ["drop", "distinct", "take-while", "drop-while"];
const MAPS: readonly Motion[] = ["change", "fan-out", "zip", "pairs", "scan"];
const SEARCHES: readonly Motion[] = ["stop", "stop-on-miss", "pick", "halve"];

/** What became of one round's element at each step or lane of the picture. */
export function fatesOf(plan: LoopPlan, seen: Seen): (Fate | null)[] {
  const { picture, taps, variables } = plan;
  const ran = (probes: readonly number[]) => seen.hits.some(({ probe }) => probes.includes(probe));
  const valuesOf = (among: readonly number[], from = seen.values) =>
    joined(among.map((index) => [variables[index]?.name ?? "", from.get(index)]));
  const changedOf = ({ results }: Tap) =>
    results.filter(
      (index) => JSON.stringify(seen.values.get(index)) !== JSON.stringify(seen.earlier.get(index)),
    );
  const addedBy = (tap: Tap | undefined) =>
    (tap?.results ?? [])
      .map((index) => additionTo(seen.earlier.get(index), seen.values.get(index)))
      .findLast((added) => added !== undefined);

  function resultFate({ motion }: Lane | PipelineStep, tap: Tap): Fate {
    if (motion === "visit") return { kind: "effect" };
    const changed = changedOf(tap);
    const added =
      motion === "collect" || motion === "index" || motion === "partition" ? addedBy(tap) : undefined;
    const where = motion === "partition" ? `${variables[changed[0] ?? -1]?.name}: ` : "";
    const isIdle = motion === "collect" && changed.length === 0;
    const text =
      added === undefined
        ? !isIdle && valuesOf(changed.length > 0 ? changed : tap.results)
        : cut(where + added);
    return text ? { kind: "value", text } : { kind: "through" };
  }

  function stepFate(steps: readonly PipelineStep[], step: PipelineStep, tap: Tap, index: number): Fate {
    const [next, last] = [taps[index + 1], taps.at(-1)];
    const text = valuesOf(tap.values);
    if (TESTS.includes(step.motion) && next && last) {
      if (String(next.reach) !== String(tap.reach))
        return { kind: ran(next.reach) ? "pass" : seen.closing ? "drop" : "through", text };
      // The test and what it guards are one statement, so only the result can tell.
      const isGathered = steps.at(-1)?.motion === "collect";
      return { kind: changedOf(last).length > 0 ? "pass" : isGathered ? "drop" : "through", text };
    }
    if (MAPS.includes(step.motion)) {
      const isLastMap = !steps.slice(index + 1).some(({ motion }) => MAPS.includes(motion));
      const added = !isLastMap
        ? undefined
        : steps.at(-1)?.name === "sum"
          ? termOf(seen, last)
          : addedBy(last);
      const made = text ?? (["collect", "fold"].includes(steps.at(-1)?.motion ?? "") ? added : undefined);
      return made === undefined ? { kind: "through" } : { kind: "value", text: made };
    }
    if (!SEARCHES.includes(step.motion)) return resultFate(step, tap);
    const isHit = tap.outcome.length > 0 ? ran(tap.outcome) : changedOf(tap).length > 0;
    const miss = step.motion === "stop-on-miss" || index < steps.length - 1 ? "pass" : "drop";
    return { kind: isHit ? "hit" : miss, text: text ?? (isHit ? valuesOf(tap.results) : undefined) };
  }

  // A walk's cursor has moved on by the end of the round.
  const atStart = new Map([...seen.values, ...seen.earlier]);
  const source: Fate = { kind: "value", text: valuesOf(taps[0]?.values ?? [], atStart) ?? "?" };
  if (picture.kind === "lanes") {
    const laneFate = (lane: Lane, tap: Tap | undefined): Fate | null => {
      if (tap && ran(tap.reach)) return lane.motion === "stop" ? { kind: "hit" } : resultFate(lane, tap);
      const last = seen.hits.at(-1);
      const isCutShort = last?.at.jump?.leaves ? (tap?.reach[0] ?? 0) > last.probe : !seen.closing;
      return isCutShort ? null : { kind: "drop" };
    };
    return [source, ...picture.lanes.map((lane, index) => laneFate(lane, taps[index + 1]))];
  }
  if (picture.kind !== "pipeline") return [];
  const fates = picture.steps.map((step, index) => {
    const tap = taps[index];
    // A step that the header stands for has no statement to be seen by.
    if (index > 0 && tap?.reach.length === 0) return { kind: "through" } as const;
    return index === 0 ? source : tap && ran(tap.reach) ? stepFate(picture.steps, step, tap, index) : null;
  });
  const end = fates.findIndex((fate) => fate === null || fate.kind === "drop");
  return fates.map((fate, index) => (end >= 0 && index > end ? null : fate));
}

/** What a sum has grown by, where the difference is exact. */
function termOf({ values, earlier }: Seen, tap: Tap | undefined): string | undefined {
  const [result = -1] = tap?.results ?? [];
  const [before, after] = [Number(earlier.get(result)?.text), Number(values.get(result)?.text)];
  return Number.isSafeInteger(before) && Number.isSafeInteger(after) ? String(after - before) : undefined;
}
