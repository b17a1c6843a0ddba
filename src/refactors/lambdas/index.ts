import type { Finder } from "../finder";

export const lambdaFinders: readonly Finder[] = [];
