import { WATCH_LIMITS, type Run } from "../../../data/watch";
import type { WatchPlan } from "../../../data/watch-plan";
import { chainRun } from "./chain-run";
import type { Hit, Message, Sight } from "./events";
import { loopRun } from "./loop-run";
import { isBetweenRounds, opensRound, type Trail } from "./trail";

/** Sorts the hits of one debug run into runs of the loop, and knows when there are enough. */
export class Recording {
  /** A limit has been reached. */
  isFull = false;
  private readonly trails: Trail[] = [];
  private readonly retired = new Set<number>();
  private readonly counts = new Map<number | "rounds", number>();
  /** The calls of callbacks that have yet to return, by process. */
  private readonly unanswered = new Map<string, Hit[]>();

  constructor(private readonly plan: WatchPlan) {}

  get isEmpty(): boolean {
    return this.trails.length === 0;
  }

  /** The probes that still have something to see. */
  get probes(): number[] {
    return this.plan.probes.flatMap((_, index) => (this.retired.has(index) ? [] : [index]));
  }

  /** `realm` names the JavaScript context within the process. */
  add(process: string, realm: number, message: Message): void {
    const index = "spent" in message ? message.spent : message.probe;
    const at = this.plan.probes[index];
    if (!at || this.retired.has(index)) return;
    if ("spent" in message)
      return at.kind === "end" || at.kind === "caught" ? this.retire([index]) : this.fill();
    const sights = new Map(at.reads.flatMap((variable, place) => sightAt(variable, message.sights[place])));
    const hit = { ...message, at, sights };
    const trail = this.trailOf(`${process} ${realm}`, hit);
    if (!trail || isEcho(trail, hit)) return;
    if (this.plan.kind === "chain") this.addToChain(process, trail, hit);
    else if (opensRound(this.plan, trail.hits.at(-1), hit) && this.count("rounds") > WATCH_LIMITS.rounds) {
      trail.next = hit;
      return this.fill();
    } else trail.hits.push(hit);
    if (at.kind === "end" || at.kind === "caught" || at.jump?.leaves) trail.isOpen = false;
    if (this.isFull && !this.trails.some(({ isOpen }) => isOpen)) this.fill();
  }

  addReturn(process: string, value: Sight): void {
    const call = this.unanswered.get(process)?.pop();
    if (call) call.returned = value;
  }

  /** `isOver` says that the program has ended. */
  runs(isOver: boolean): Run[] {
    const { plan } = this;
    return this.trails
      .filter(({ hits }) => hits.length > 0)
      .map((trail) => {
        const state = !trail.isOpen ? "over" : this.isFull ? "cut" : isOver ? "over" : "running";
        return plan.kind === "loop" ? loopRun(plan, trail, state) : chainRun(plan, trail, state);
      });
  }

  /** An array's links run one after another, so each has the limit to itself. */
  private addToChain(process: string, trail: Trail, hit: Hit): void {
    if (hit.at.kind !== "statement") return void trail.hits.push(hit);
    const following = this.plan.probes.slice(hit.probe + 1).findIndex(({ kind }) => kind !== "return");
    const calls = this.unanswered.get(process) ?? [];
    if (this.count(hit.probe) > WATCH_LIMITS.rounds) {
      this.isFull = trail.isCut = true;
      return this.retire(Array.from({ length: following + 1 }, (_, offset) => hit.probe + offset));
    }
    if (following > 0) this.unanswered.set(process, [...calls, hit]);
    trail.hits.push(hit);
  }

  private trailOf(origin: string, hit: Hit): Trail | undefined {
    const { frame, at } = hit;
    const inCallback = at.kind === "statement" && (this.plan.kind === "chain" || this.plan.isCallback);
    const openOnes = () => this.trails.filter((trail) => trail.isOpen && trail.origin === origin);
    // Control is back at or above these runs, so they are over, though their ends were not seen.
    const isLeft = (trail: Trail) =>
      typeof frame === "number" && Number(trail.frame) >= frame + (inCallback || at.kind === "start" ? 0 : 1);
    openOnes().filter(isLeft).forEach(close);
    const same = openOnes().filter((trail) => inCallback || trail.frame === frame);
    const known = at.kind === "start" ? undefined : same.at(-1);
    if (known && !this.isStartedAnew(known, hit)) {
      // With one identity, hits went to the newer run whichever they were of.
      const newer = this.trails.slice(this.trails.indexOf(known) + 1);
      const twins = newer.filter(
        (other) => typeof frame === "string" && other.origin === origin && other.frame === frame,
      );
      if (twins.length > 0) [known, ...twins].forEach((each) => (each.isMixed = true));
      return known;
    }
    if (known) close(known);
    if (at.kind === "end" || at.kind === "caught" || this.isFull) return undefined;
    if (this.trails.length >= WATCH_LIMITS.rounds) return void this.fill();
    // Between a callback and the code that starts it lies the frame of the method.
    const trail = { origin, frame: inCallback ? Number(frame) - 2 : frame, hits: [], isOpen: true };
    this.trails.push(trail);
    return trail;
  }

  /** Two tests in a row, with no body between: the first one failed, and the second is another run's. */
  private isStartedAnew(trail: Trail, hit: Hit): boolean {
    const last = trail.hits.at(-1);
    const hasBody = this.plan.probes.some(({ kind }) => kind === "statement");
    return hasBody && typeof hit.frame === "number" && isBetweenRounds(last) && isBetweenRounds(hit);
  }

  private count(what: number | "rounds"): number {
    const count = (this.counts.get(what) ?? 0) + 1;
    this.counts.set(what, count);
    return count;
  }

  private retire(probes: readonly number[]): void {
    probes.forEach((probe) => this.retired.add(probe));
  }

  private fill(): void {
    this.isFull = true;
    this.retire(this.probes);
  }
}

function sightAt(variable: number, sight: Sight | null | undefined): [number, Sight][] {
  return sight ? [[variable, sight]] : [];
}

/** When a statement throws while the debugger minds exceptions, V8 evaluates its probe once more. */
function isEcho({ hits }: Trail, { probe, at }: Hit): boolean {
  return at.kind === "statement" && hits.at(-1)?.probe === probe && hits.filter(isBetweenRounds).length > 1;
}

function close(trail: Trail): void {
  trail.isOpen = false;
}
