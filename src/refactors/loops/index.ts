import type { Finder } from "../finder";

export const loopFinders: readonly Finder[] = [];
