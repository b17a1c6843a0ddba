import type { Analyses } from "./analyses";
import { isAnalysed, pathOf } from "./documents";
import { applyChoice } from "./edits/apply";
import type { Previews } from "./edits/preview";
import type { EngineQueries, Services } from "./services";
import type { Output } from "./status";

export function createServices(
  engine: EngineQueries,
  analyses: Analyses,
  previews: Previews,
  output: Output,
): Services {
  return {
    engine,
    pathOf: (document) => (isAnalysed(document) ? pathOf(document.uri) : undefined),
    lastAnalysis: (document) => analyses.last(document),
    currentAnalysis: (document) => analyses.current(document),
    onDidAnalyse: analyses.onDidAnalyse,
    apply: (choice) => applyChoice(engine, choice),
    preview: (choice) => previews.showChoice(engine, choice),
    log: (message) => output.log(message),
  };
}
