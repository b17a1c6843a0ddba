import type { ts } from "ts-morph";
import { memoize } from "../context";
import { directives } from "./directives";
import type { Host } from "./host";
import { mocks } from "./mocks";
import { scripts } from "./scripts";
import { sentAsText } from "./text";
import { svelteAssignments } from "./svelte/assignments";
import { svelteLabels } from "./svelte/labels";
import { svelteRunes } from "./svelte/runes";
import { svelteStores } from "./svelte/stores";
import { vue } from "./vue";

const HOSTS: readonly Host[] = [
  svelteLabels,
  svelteAssignments,
  svelteStores,
  svelteRunes,
  vue,
  scripts,
  mocks,
  sentAsText,
  directives,
];

export const hostsOf = memoize((file: ts.SourceFile) => HOSTS.filter((host) => host.reads(file)));
