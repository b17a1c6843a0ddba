import type { Cell, NamedValue, Round, Run } from "../../../data/watch";
import type { Decision, LoopPlan, Variable } from "../../../data/watch-plan";
import { cut, type Hit, type Sight } from "./events";
import { fatesOf } from "./fates";
import { additionTo, type Seen } from "./seen";
import { opensRound, type Trail, type TrailState } from "./trail";

/** One run of a loop as a table, and as the elements of its picture. */
export function loopRun(plan: LoopPlan, trail: Trail, state: TrailState): Run {
  const { hits } = trail;
  const starts = hits.flatMap((hit, index) => (opensRound(plan, hits[index - 1], hit) ? [index] : []));
  const seen = starts.map((start, round) => seenIn(plan, trail, start, starts[round + 1] ?? hits.length));
  const withRole = (...roles: Variable["role"][]) =>
    plan.variables.flatMap(({ role, name }, index) => (roles.includes(role) ? [{ name, index }] : []));
  const valueColumn = ({ name, index }: { name: string; index: number }) => ({
    title: name,
    isTest: false,
    cells: seen.map((round) => cellOf(round, index)),
  });
  const columns = [
    ...withRole("element", "local").map(valueColumn),
    ...plan.decisions.map((decision) => ({
      title: decision.code,
      isTest: true,
      cells: seen.map((round) => wayOf(decision, round)),
    })),
    ...withRole("lasting").map(valueColumn),
  ].filter(({ cells }) => cells.some((cell) => cell !== null));

  const rounds = seen.map((round, index): Round => ({
    cells: columns.map(({ cells }) => cells[index] ?? null),
    fates: fatesOf(plan, round),
    ending: endingOf(plan, round, index === seen.length - 1 ? { trail, state } : undefined),
    lit: round.hits.map(({ at }) => at.span),
  }));
  const valuesAt = (among: readonly Hit[], ...roles: Variable["role"][]): NamedValue[] =>
    withRole(...roles).flatMap(({ name, index }) => {
      const sight = among.map(({ sights }) => sights.get(index)).find((each) => each !== undefined);
      return sight ? [{ name, text: sight.text }] : [];
    });
  const last = hits.at(-1);
  const isSettled = state === "over" && last && (last.at.kind !== "statement" || last.at.jump?.leaves);
  return {
    columns: columns.map(({ title, isTest }) => ({ title, isTest })),
    before: valuesAt(hits.slice(0, (starts[0] ?? hits.length) + 1), "given", "lasting"),
    rounds,
    after: isSettled
      ? valuesAt(
          hits
            .slice(-2)
            .filter((hit) => hit === last || hit.at.kind === "tick")
            .reverse(),
          "lasting",
        )
      : [],
    note: noteOf(plan, trail),
  };
}

function seenIn(plan: LoopPlan, { hits: all, next }: Trail, start: number, end: number): Seen {
  const hits = all.slice(start, end).filter(({ at }) => at.kind === "statement");
  const last = hits.at(-1);
  const closing = last?.at.jump?.leaves ? last : (all[start + hits.length] ?? next);
  const opening = hits[0] && all[start - 1]?.at.kind !== "tick" ? hits[0] : all[start - 1];
  const values = new Map<number, Sight>();
  const earlier = new Map<number, Sight>();
  plan.variables.forEach(({ role }, index) => {
    const sights = hits.map((hit) => hit.sights.get(index));
    // A local that the last statement writes has a value that nobody saw.
    const sinceWrite = sights.slice(hits.findLastIndex(({ at }) => at.writes?.includes(index)) + 1);
    const value =
      role === "lasting"
        ? closing?.sights.get(index)
        : role === "local"
          ? sinceWrite.findLast((sight) => sight !== undefined)
          : sights.find((sight) => sight !== undefined);
    const before = role === "lasting" ? opening?.sights.get(index) : undefined;
    if (value) values.set(index, value);
    if (before) earlier.set(index, before);
  });
  return { hits, closing, values, earlier };
}

function cellOf({ values, earlier }: Seen, variable: number): Cell | null {
  const [value, before] = [values.get(variable), earlier.get(variable)];
  if (!value) return null;
  const isLong = value.tail !== undefined || value.text.endsWith("…");
  const added = isLong && value.id === before?.id ? additionTo(before, value) : undefined;
  if (added !== undefined) return { text: cut(`+ ${added}`) };
  return JSON.stringify(value) === JSON.stringify(before)
    ? { text: value.text, isSame: true }
    : { text: value.text };
}

function wayOf({ probe, arms, otherwise }: Decision, { hits, closing }: Seen): Cell | null {
  const ran = (index: number) => hits.some((hit) => hit.probe === index);
  const wentOn = hits.at(-1)?.probe !== probe || (closing !== undefined && closing.at.kind !== "caught");
  const text =
    arms.find(({ probes }) => probes.some(ran))?.label ?? (ran(probe) && wentOn ? otherwise : undefined);
  return text === undefined ? null : { text };
}

function endingOf(
  plan: LoopPlan,
  { hits, closing }: Seen,
  last?: { trail: Trail; state: TrailState },
): string {
  const { at, sights } = hits.at(-1) ?? {};
  const returned = at?.jump?.value === undefined ? undefined : sights?.get(at.jump.value);
  if (at?.jump?.leaves) return returned ? cut(`${at.jump.code}: ${returned.text}`) : at.jump.code;
  const jump = at?.jump?.code;
  if (!last) return jump ?? "next";
  if (last.trail.hits.at(-1)?.at.kind === "caught") return "an exception";
  if (last.state !== "over") return closing ? (jump ?? "next") : last.state === "cut" ? "not recorded" : "…";
  if (!closing) return "not seen: an exception, or the program's end";
  return jump ? `${jump}; ${plan.exhausted}` : plan.exhausted;
}

function noteOf({ probes }: LoopPlan, { hits: [first], isMixed }: Trail): string | undefined {
  if (isMixed)
    return "Another call with the same arguments ran at the same time, and their rounds may be mixed up.";
  const opener = probes.find(({ kind }) => kind === "start") ?? probes[0];
  const isLate = first?.at !== opener && (opener?.kind === "start" || first?.at.kind === "statement");
  return isLate ? "This run was under way when watching began, so its first rounds are missing." : undefined;
}
