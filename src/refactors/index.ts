import { callbackFinders } from "./callbacks";
import { dispatchFinders } from "./dispatch";
import type { Finder } from "./finder";
import { functorFinders } from "./functors";
import { lambdaFinders } from "./lambdas";
import { loopFinders } from "./loops";
import { shuffleFinders } from "./shuffles";
import { similarFinders } from "./similar";

export const FINDERS: readonly Finder[] = [
  ...loopFinders,
  ...callbackFinders,
  ...lambdaFinders,
  ...dispatchFinders,
  ...similarFinders,
  ...functorFinders,
  ...shuffleFinders,
];
