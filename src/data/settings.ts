import type { Level, RuleName } from "./rules";

export interface LambdaSizes {
  readonly maxStatements: number;
  readonly maxDepth: number;
}

export interface LambdaLimits extends LambdaSizes {
  /** The team set a limit or picked the rule, so it wants every lambda past the limits, not only those that pay. */
  readonly strict?: boolean;
}

export const DEFAULT_LAMBDA_LIMITS: LambdaSizes = { maxStatements: 8, maxDepth: 3 };

/** What one source of settings says: the editor's settings or a config file. */
export interface Settings {
  readonly rules?: Readonly<Partial<Record<RuleName, Level>>>;
  readonly exclude?: readonly string[];
  readonly longLambda?: Partial<LambdaSizes>;
}

export const CONFIG_FILE = "no-raw-loops.json";
export const BASELINE_FILE = "no-raw-loops-baseline.json";
export const IGNORE_COMMENT = "no-raw-loops-ignore";
export const IGNORE_FILE_COMMENT = `${IGNORE_COMMENT}-file`;

/** A longer source file is not analysed. */
export const MAX_FILE_CHARACTERS = 4 * 1024 * 1024;
