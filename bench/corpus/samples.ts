import fs from "node:fs";
import path from "node:path";
import { ON_NODE_OR_WEB, type Pinned, provide } from "../support/packages";

/** Code to take the shares of. */
export interface Sample {
  readonly name: string;
  readonly folder: string;
  /** The part of `folder` that is analysed. */
  readonly source: string;
}

export function sampleOf(pinned: Pinned): Sample {
  return { name: `${pinned.name}@${pinned.version}`, folder: provide(pinned), source: pinned.source };
}

/** A folder with its own configs, or a published package under common options. */
export function otherSample(given: string): Sample {
  if (fs.statSync(given, { throwIfNoEntry: false })?.isDirectory())
    return { name: given, folder: fs.realpathSync(path.resolve(given)), source: "." };
  const [, name, version, source] = /^((?:@[\w.-]+\/)?\w[\w.-]*)@([\w.-]+):(\w[\w./-]*)$/.exec(given) ?? [];
  if (!name || !version || !source) throw new Error(`${given} is neither a folder nor NAME@VERSION:FOLDER.`);
  const pinned = { ...ON_NODE_OR_WEB, name, version, source };
  return { name: given, folder: provide(pinned, `other/${name}@${version}/${source}`), source };
}
