import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { hostsOf } from "../../../analysis/hosts";
import {
  computedOrderConcern,
  computedRewriteConcern,
  trackingConcern,
} from "../../../analysis/hosts/computed";
import {
  type Departure,
  droppedBy,
  isOutside,
  type Lifting,
  type Rewrite,
} from "../../../analysis/hosts/host";
import { isFunctionBoundary } from "../../../analysis/syntax";
import type { Change } from "../changes";

/** What a framework or a tool that reads the code for itself has against a change. */
export function* hostConcerns(context: FileContext, change: Change): Iterable<Concern | undefined> {
  const hosts = hostsOf(context.file);
  switch (change.kind) {
    case "replace":
      for (const host of hosts) yield* host.replacing?.(context, change) ?? [];
      yield lostFunctionConcern(context, change);
      return yield computedRewriteConcern(context, change);
    case "move":
      for (const host of hosts) yield* host.moving?.(context, change) ?? [];
      return yield leavingConcern(context, change);
    case "declare":
      for (const host of hosts) yield* host.declaring?.(context, change) ?? [];
      return yield change.usedAt && leavingConcern(context, { code: [change.usedAt], to: change.at });
    case "retime":
      for (const host of hosts) yield* host.retiming?.(context, change.value, change.earliest) ?? [];
      return;
    case "reorder":
      yield computedOrderConcern(context, change.first, change.second);
      return yield computedOrderConcern(context, change.second, change.first);
    case "rerun":
      return yield trackingConcern(context, change.code);
  }
}

/** Code that a host lifts out of its file cannot use a function or a table that stays behind. */
function leavingConcern(context: FileContext, { code: [code], to }: Departure): Concern | undefined {
  for (let node = code; node && !ts.isSourceFile(node) && isOutside(to, node); node = node.parent) {
    const lifting = liftingOf(context, node);
    if (!lifting) continue;
    const { because, isCertain } = lifting;
    if (node === code && isFunctionBoundary(node))
      return caveat(`${because}; this assumes that the new function is taken in its place`, node);
    return isCertain
      ? obstacle(`${because}, so it cannot use code that stands outside it`, node)
      : caveat(`${because}; this assumes that it can use code that stands outside it`, node);
  }
  return undefined;
}

/** A bound function has no text, and a function that is written anew may lose its directive. */
function lostFunctionConcern(context: FileContext, rewrite: Rewrite): Concern | undefined {
  const isCallable = (node: ts.Node): node is ts.Node => ts.isFunctionLike(node) || ts.isClassLike(node);
  for (const node of droppedBy(rewrite, isCallable)) {
    const lifting = liftingOf(context, node);
    if (lifting?.isCertain) return obstacle(`${lifting.because}, so it must stay as it is written`, node);
    if (lifting) return caveat(`${lifting.because}; this assumes that it may be written another way`, node);
  }
  return undefined;
}

function liftingOf(context: FileContext, node: ts.Node): Lifting | undefined {
  return hostsOf(context.file)
    .map((host) => host.lifts?.(context, node))
    .find(Boolean);
}
