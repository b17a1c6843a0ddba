import path from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../../package.json";
import type { PlacedFinding } from "../../data/engine-api";
import type { Choice, Edit } from "../../data/finding";
import { RULE_NAMES, RULES, type Severity } from "../../data/rules";
import type { CheckResult } from "./result";

const LEVELS: Record<Severity, string> = {
  hint: "note",
  information: "note",
  warning: "warning",
  error: "error",
};
const BASE = "%SRCROOT%";

/** SARIF 2.1.0. Only safe choices become fixes, since viewers apply them without showing caveats. */
export function asSarif({ files, skipped }: CheckResult): string {
  const rules = RULE_NAMES.map((id) => ({
    id,
    shortDescription: { text: `Finds ${RULES[id].finds}.` },
    defaultConfiguration: { level: LEVELS[RULES[id].level] },
  }));
  const toolExecutionNotifications = skipped.map((file) => ({
    level: "note",
    message: messageOf(`Skipped, because ${file.reason}.`),
    locations: [{ physicalLocation: { artifactLocation: artifactAt(file.path) } }],
  }));
  const run = {
    tool: { driver: { name: "no-raw-loops", version, rules } },
    columnKind: "utf16CodeUnits",
    originalUriBaseIds: { [BASE]: { uri: pathToFileURL(path.join(process.cwd(), path.sep)).href } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
    results: files.flatMap((file) => file.findings.map((finding) => resultOf(file.path, finding))),
  };
  const $schema = "https://json.schemastore.org/sarif-2.1.0.json";
  return `${JSON.stringify({ $schema, version: "2.1.0", runs: [run] }, undefined, 2)}\n`;
}

function resultOf(
  file: string,
  { rule, severity, message, line, column, endLine, endColumn, choices }: PlacedFinding,
): object {
  const region = { startLine: line, startColumn: column, endLine, endColumn };
  return {
    ruleId: rule,
    level: LEVELS[severity],
    message: messageOf(message),
    locations: [{ physicalLocation: { artifactLocation: artifactAt(file), region } }],
    fixes: choices.filter(({ safety }) => safety === "safe").map((choice) => fixOf(file, choice)),
  };
}

function fixOf(file: string, { title, edits }: Choice): object {
  const changesIn = (other: string | undefined): object => ({
    artifactLocation: artifactAt(other ?? file),
    replacements: edits.filter((edit) => edit.path === other).map(replacementOf),
  });
  return {
    description: messageOf(title),
    artifactChanges: [...new Set(edits.map((edit) => edit.path))].map(changesIn),
  };
}

function replacementOf({ start, end, text }: Edit): object {
  return { deletedRegion: { charOffset: start, charLength: end - start }, insertedContent: { text } };
}

function artifactAt(file: string): object {
  return { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: BASE };
}

/** In a SARIF message, `[text](target)` is a link, so code of that shape is escaped. */
function messageOf(text: string): object {
  return { text: text.replace(/\[([^\]]*)\](?=\()/g, "\\[$1\\]") };
}
