import type { Finder } from "../finder";

export const shuffleFinders: readonly Finder[] = [];
