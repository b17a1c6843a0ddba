import type { Level, RuleName } from "./rules";

export interface LambdaLimits {
  readonly maxStatements: number;
  readonly maxDepth: number;
}

export const DEFAULT_LAMBDA_LIMITS: LambdaLimits = { maxStatements: 8, maxDepth: 3 };

/** What one source of settings says: the editor's settings or a config file. */
export interface Settings {
  readonly rules?: Readonly<Partial<Record<RuleName, Level>>>;
  readonly exclude?: readonly string[];
  readonly longLambda?: Partial<LambdaLimits>;
}

export const CONFIG_FILE = "no-raw-loops.json";
export const IGNORE_COMMENT = "no-raw-loops-ignore";

/** A longer source file is not analysed. */
export const MAX_FILE_CHARACTERS = 4 * 1024 * 1024;
