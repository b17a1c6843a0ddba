import type { Finder } from "../finder";

export const callbackFinders: readonly Finder[] = [];
