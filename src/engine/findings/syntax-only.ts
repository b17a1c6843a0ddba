import type { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { sourceOf } from "../projects/parsed-files";
import type { FileSettings } from "../settings/workspace";
import type { Analysts } from "../subject";
import { type Filter, Survey } from "./survey";

/** The survey of a tree that is in no program, if that is enough to tell that nothing passes the filter. */
export function surveyIfClean(
  file: ts.SourceFile,
  settings: FileSettings,
  analysts: Analysts,
  filter: Filter,
): Survey | undefined {
  let needsProject = false;
  try {
    const survey = loneSurvey(file, settings, analysts, () => (needsProject = true));
    const isClean = survey.candidates.every((each) => !needsProject && !survey.examine(each, filter));
    return isClean && !needsProject ? survey : undefined;
  } catch (error) {
    if (needsProject) return undefined;
    throw error;
  }
}

/** A rule that asks its context for more than the tree fails, and `onNeed` hears of it. */
export function loneSurvey(
  file: ts.SourceFile,
  settings: FileSettings,
  { finders, checkpoint }: Analysts,
  onNeed: () => void = () => undefined,
): Survey {
  const known = { file, embedded: sourceOf(file).blocks !== undefined };
  const context = new Proxy(known, {
    get(target, key) {
      if (key in target) return Reflect.get(target, key);
      onNeed();
      throw new Error("the project is not loaded");
    },
  });
  return new Survey(context as FileContext, settings, finders, checkpoint);
}
