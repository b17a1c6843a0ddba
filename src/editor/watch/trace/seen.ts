import type { Hit, Sight } from "./events";

/** What was seen of one round of a loop. */
export interface Seen {
  /** The statements that ran. */
  readonly hits: readonly Hit[];
  /** The first hit after them; none if the round was not seen to end. */
  readonly closing: Hit | undefined;
  /** By variable. One that lasts has its value at the end of the round, and in `earlier` that at its start. */
  readonly values: ReadonlyMap<number, Sight>;
  readonly earlier: ReadonlyMap<number, Sight>;
}

/** What has come to the end of a collection or a string, if that is how it has changed. */
export function additionTo(before: Sight | undefined, after: Sight | undefined): string | undefined {
  if (before?.size === undefined || after?.size === undefined || after.size <= before.size) return undefined;
  const growth = after.size - before.size;
  if (after.end !== undefined) {
    const isAppended = growth <= after.end.length && before.end?.endsWith(after.end.slice(0, -growth));
    return isAppended ? JSON.stringify(after.end.slice(-growth)) : undefined;
  }
  const { tail = [] } = after;
  const kept = tail.slice(0, -growth);
  const isAppended =
    tail.length > 0 && kept.every((text, index) => text === before.tail?.at(index - kept.length));
  return isAppended ? [...(growth > tail.length ? ["…"] : []), ...tail.slice(-growth)].join(", ") : undefined;
}
