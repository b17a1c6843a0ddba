import type { Finder } from "../finder";

export const functorFinders: readonly Finder[] = [];
