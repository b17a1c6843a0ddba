export const PRODUCT = "No Raw Loops";
/** The source of diagnostics. */
export const SOURCE = "no-raw-loops";
/** The prefix of settings, commands and context keys. */
export const SECTION = "noRawLoops";

export const COMMANDS = {
  refactorAtCursor: "noRawLoops.refactorAtCursor",
  compareChoices: "noRawLoops.compareChoices",
  watchItRun: "noRawLoops.watchItRun",
  fixAllInFile: "noRawLoops.fixAllInFile",
  scanWorkspace: "noRawLoops.scanWorkspace",
  fixAllInWorkspace: "noRawLoops.fixAllInWorkspace",
  clearScan: "noRawLoops.clearScan",
  groupByFile: "noRawLoops.groupByFile",
  groupByAlgorithm: "noRawLoops.groupByAlgorithm",
  showHints: "noRawLoops.showHints",
  hideHints: "noRawLoops.hideHints",
  restart: "noRawLoops.restart",
  openSample: "noRawLoops.openSample",
  showOutput: "noRawLoops.showOutput",
} as const;

/** Run by code actions and tree items, with arguments; the manifest does not list them. */
export const INTERNAL_COMMANDS = {
  apply: "noRawLoops.apply",
  examine: "noRawLoops.examine",
  ignore: "noRawLoops.ignore",
  fixAllOnSave: "noRawLoops.fixAllOnSave",
} as const;
