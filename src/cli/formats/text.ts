import { bulkChoiceOf, type Choice, type Finding } from "../../data/finding";
import { counted } from "../../data/prose";
import { isAtLeast, isRuleName, RULES } from "../../data/rules";
import { printable } from "../terminal";
import type { CheckResult } from "./result";

export function asText({ files, baselined }: CheckResult): string {
  const lines = files.flatMap(({ path, findings }) => findings.flatMap((finding) => linesOf(path, finding)));
  const findings = files.flatMap((file) => file.findings);
  const fixes = findings.filter(isFixedByDefault).length;
  const summary =
    `${findings.length === 0 ? "No findings" : counted(findings.length, "finding")} in ${counted(files.length, "file")}` +
    (baselined > 0
      ? ` (${baselined} ${findings.some((each) => each.baselined) ? "of them" : "more"} in the baseline)`
      : "") +
    (fixes > 0 ? `; "no-raw-loops fix" can rewrite ${fixes}.` : ".");
  return printable([...lines, ...(lines.length > 0 ? [""] : []), summary, ""].join("\n"));
}

function linesOf(
  path: string,
  { line, column, severity, onRequest, message, rule, choices, refusals }: Finding,
): string[] {
  const details =
    choices.length > 0
      ? choices.slice(0, 1).flatMap(describe)
      : [...new Set(refusals.map(({ reason }) => `refused: ${reason}`))];
  const head = `${path}:${line}:${column}: ${onRequest ? "on request" : severity}: ${message} [${rule}]`;
  return [head, ...details.map((detail) => `  ${detail}`)];
}

function describe({ safety, title, caveats }: Choice): string[] {
  return [`${safety}: ${title}`, ...caveats.map((caveat) => `  ${caveat}`)];
}

function isFixedByDefault({ rule, severity, choices }: Finding): boolean {
  return (
    isRuleName(rule) &&
    RULES[rule].bulk &&
    isAtLeast(severity, "information") &&
    bulkChoiceOf({ choices }) !== undefined
  );
}
