import type { Finder } from "../finder";

export const dispatchFinders: readonly Finder[] = [];
