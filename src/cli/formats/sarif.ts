import path from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../../package.json";
import type { Choice, Edit } from "../../data/finding";
import { ASSISTS, type FindingKind, isRuleName, RULE_NAMES, RULES, type Severity } from "../../data/rules";
import { IGNORE_COMMENT } from "../../data/settings";
import type { CheckResult, ListedFinding } from "./result";
import { RULE_TEXTS } from "./rule-texts";

const LEVELS: Record<Severity, string> = {
  hint: "note",
  information: "note",
  warning: "warning",
  error: "error",
};
const KINDS: readonly FindingKind[] = [...RULE_NAMES, ...ASSISTS];
const BASE = "%SRCROOT%";

/** SARIF 2.1.0. Only safe choices become fixes, since viewers apply them without showing caveats. */
export function asSarif({ files, skipped, problems }: CheckResult): string {
  const rules = KINDS.map(descriptorOf);
  const toolExecutionNotifications = [
    ...skipped.map(({ path: file, reason, failed }) => ({
      level: failed ? "error" : "note",
      message: messageOf(`Skipped, because ${reason}.`),
      locations: [{ physicalLocation: { artifactLocation: artifactAt(file) } }],
    })),
    ...problems.map((problem) => ({ level: "warning", message: messageOf(problem) })),
  ];
  const executionSuccessful = !skipped.some(({ failed }) => failed);
  const run = {
    tool: { driver: { name: "no-raw-loops", version, rules } },
    columnKind: "utf16CodeUnits",
    originalUriBaseIds: { [BASE]: { uri: pathToFileURL(path.join(process.cwd(), path.sep)).href } },
    invocations: [{ executionSuccessful, toolExecutionNotifications }],
    results: files.flatMap((file) => file.findings.map((finding) => resultOf(file.path, finding))),
  };
  const $schema = "https://json.schemastore.org/sarif-2.1.0.json";
  return `${JSON.stringify({ $schema, version: "2.1.0", runs: [run] }, undefined, 2)}\n`;
}

function descriptorOf(id: FindingKind): object {
  const { why, remedy } = RULE_TEXTS[id];
  const rule = isRuleName(id) ? RULES[id] : undefined;
  const summary = rule ? `Finds ${rule.finds}.` : why;
  const help = [
    remedy,
    rule?.bulk
      ? "`no-raw-loops fix` applies the rewrites that are safe."
      : "The VS Code extension offers the rewrite.",
    ...(rule ? [`To keep the code as it is, write \`// ${IGNORE_COMMENT} ${id}\` above it.`] : []),
  ].join(" ");
  return {
    id,
    shortDescription: { text: summary },
    fullDescription: { text: rule ? `${summary} ${why}` : why },
    help: { text: help, markdown: help },
    defaultConfiguration: { level: LEVELS[rule?.level ?? "hint"] },
  };
}

function resultOf(
  file: string,
  { rule, severity, message, line, column, endLine, endColumn, choices, baselined }: ListedFinding,
): object {
  const region = { startLine: line, startColumn: column, endLine, endColumn };
  return {
    ruleId: rule,
    ruleIndex: KINDS.indexOf(rule),
    ...(baselined && { suppressions: [{ kind: "external", justification: "It is in the baseline." }] }),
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
