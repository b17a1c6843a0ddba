export const LEVELS = ["off", "hint", "information", "warning", "error"] as const;
export type Level = (typeof LEVELS)[number];
export type Severity = Exclude<Level, "off">;

interface RuleInfo {
  readonly finds: string;
  readonly level: Severity;
  /** Rules that invent a name or change an API are never fixed in bulk. */
  readonly bulk: boolean;
}

/** The one list of rules; the manifest, the config schema and the docs are tested against it. */
export const RULES = {
  "raw-loop": { finds: "a loop that is a named algorithm", level: "information", bulk: true },
  "indexed-loop": { finds: "an index that for-of makes needless", level: "hint", bulk: true },
  "for-each": { finds: "a loop where only forEach fits", level: "hint", bulk: true },
  "callback-api": {
    finds: "a function that pushes a stream of values into a callback or an out-parameter",
    level: "information",
    bulk: false,
  },
  "long-lambda": { finds: "a long lambda handed to an algorithm", level: "information", bulk: false },
  "dispatch-chain": { finds: "a switch or if chain on one key", level: "hint", bulk: false },
  "similar-functions": {
    finds: "functions that differ only in a few values or calls",
    level: "hint",
    bulk: false,
  },
  "functor-class": { finds: "a class that is only a constructor and one method", level: "hint", bulk: false },
  "biased-shuffle": { finds: "a shuffle that is not uniform", level: "warning", bulk: false },
} as const satisfies Record<string, RuleInfo>;

export type RuleName = keyof typeof RULES;
export const RULE_NAMES = Object.keys(RULES) as RuleName[];

/** Rewrites that exist only on request. They have no level and are never reported or fixed in bulk. */
export const ASSISTS = ["to-loop", "to-callback", "bind"] as const;
export type AssistName = (typeof ASSISTS)[number];

export type FindingKind = RuleName | AssistName;

export function isRuleName(name: string): name is RuleName {
  return Object.hasOwn(RULES, name);
}

export function isAtLeast(level: Level, floor: Level): boolean {
  return LEVELS.indexOf(level) >= LEVELS.indexOf(floor);
}
