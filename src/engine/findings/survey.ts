import path from "node:path";
import type { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { spanContains } from "../../data/edits";
import type { Choice, Edit, Finding, Refusal } from "../../data/finding";
import { type FindingKind, isRuleName, type Severity } from "../../data/rules";
import type { Advice, Candidate, Draft, Finder } from "../../refactors/finder";
import { causeOf } from "../files/errors";
import { optionAgainst } from "../fixes/strictness";
import { sourceOf } from "../projects/parsed-files";
import type { FileSettings } from "../settings/workspace";
import { isDamaged } from "./damage";
import { isGenerated } from "./generated";
import { type Suppressions, suppressionsIn } from "./suppression";

/** How a finding would stand, once the settings and ignore comments have had their say. */
export interface Standing {
  readonly rule: FindingKind;
  readonly advice: Advice;
  readonly severity: Severity;
  readonly off: boolean;
  readonly ignored: boolean;
}

export type Filter = (standing: Standing) => boolean;

export interface Examined {
  readonly finding: Finding;
  readonly draft: Draft;
}

const ADVICES: readonly Advice[] = ["advised", "possible", "on-request"];

/** The candidates in one version of one file, and what becomes of them. */
export class Survey {
  readonly candidates: readonly Candidate[];
  /** The rules' exceptions. */
  readonly problems = new Set<string>();
  readonly suppressions: Suppressions;
  readonly isGenerated: boolean;

  constructor(
    readonly context: FileContext,
    private readonly settings: FileSettings,
    finders: readonly Finder[],
    private readonly checkpoint: () => void,
  ) {
    const options = { longLambda: settings.longLambda };
    this.suppressions = suppressionsIn(context.file);
    this.isGenerated = isGenerated(sourceOf(context.file).text);
    this.candidates = finders
      .flatMap((finder) => this.guarded(() => finder(context, options)) ?? [])
      .filter((candidate) => !isDamaged(context.file, candidate.extent))
      .sort((a, b) => a.header.start - b.header.start);
  }

  findings(filter: Filter, candidates = this.candidates): Finding[] {
    return candidates.flatMap((candidate) => this.examine(candidate, filter)?.finding ?? []);
  }

  examine(candidate: Candidate, filter: Filter): Examined | undefined {
    const isIgnored = this.suppressions(candidate.header.start);
    const standingOf = (rule: FindingKind, advice: Advice): Standing =>
      this.standing(rule, advice, isIgnored(rule));
    const wants = (rule: FindingKind, advice: Advice): boolean => filter(standingOf(rule, advice));
    const advices = candidate.offerTitle === undefined ? ADVICES : ADVICES.slice(-1);
    if (!candidate.rules.some((rule) => advices.some((advice) => wants(rule, advice)))) return undefined;

    this.checkpoint();
    const draft = this.guarded(() => candidate.examine(wants), candidate);
    if (!draft || !wants(draft.rule, draft.advice)) return undefined;
    const finding = this.findingOf(candidate, draft, standingOf(draft.rule, draft.advice));
    return finding && { finding, draft };
  }

  private standing(rule: FindingKind, rating: Advice, ignored: boolean): Standing {
    if (!isRuleName(rule))
      return { rule, advice: "on-request", severity: "hint", off: false, ignored: false };
    const advice = this.isGenerated ? "on-request" : rating;
    const level = this.settings.levelOf(rule);
    const severity = advice === "advised" && level !== "off" ? level : "hint";
    return { rule, advice, severity, off: level === "off", ignored };
  }

  private findingOf({ header, extent }: Candidate, draft: Draft, standing: Standing): Finding | undefined {
    const verdicts = draft.choices.map((choice) => this.vetted(choice));
    if (verdicts.includes("damaged")) return undefined;
    const choices = verdicts.filter((verdict) => typeof verdict === "object" && "edits" in verdict);
    const refusals = verdicts.filter((verdict) => typeof verdict === "object" && "reason" in verdict);
    const isPicked = isRuleName(draft.rule) && this.settings.isPicked(draft.rule);
    const isMoot = choices.length === 0 && (refusals.length > 0 || !isPicked);
    const onRequest = standing.advice === "on-request" || standing.off || standing.ignored || isMoot;
    const { line, character } = this.context.file.getLineAndCharacterOfPosition(header.start);
    return {
      rule: draft.rule,
      severity: onRequest ? "hint" : standing.severity,
      onRequest,
      message: draft.message,
      ...(draft.algorithm !== undefined && { algorithm: draft.algorithm }),
      start: header.start,
      end: header.end,
      line: line + 1,
      column: character + 1,
      extent: { start: extent.start, end: extent.end },
      choices,
      refusals: [...draft.refusals, ...refusals],
    };
  }

  /** Holds a choice against what the rules cannot see: syntax errors, generated files, and the markup around a script. */
  private vetted(choice: Choice): Choice | Refusal | "damaged" {
    const { file, program } = this.context;
    const fileOf = (edit: Edit): ts.SourceFile => (edit.path && program.getSourceFile(edit.path)) || file;
    const broken = choice.edits.filter((edit) => isDamaged(fileOf(edit), edit)).map(fileOf);
    if (broken.includes(file)) return "damaged";
    const { id, title } = choice;
    if (broken[0])
      return {
        id,
        title,
        reason: `${path.basename(broken[0].fileName)} has a syntax error where it would change`,
      };
    const generated = choice.edits
      .map(fileOf)
      .find((each) => each !== file && isGenerated(sourceOf(each).text));
    if (generated)
      return {
        id,
        title,
        reason: `it would change ${path.basename(generated.fileName)}, which is generated`,
      };
    if (!choice.edits.every((edit) => liesInScript(fileOf(edit), edit))) {
      return { id, title, reason: "it would change text outside the script block" };
    }
    const reason = optionAgainst(this.context, choice);
    if (reason) return { id, title, reason };
    const located = (edit: Edit): Edit => {
      const { start, end, text } = edit;
      return fileOf(edit) === file
        ? { start, end, text }
        : { start, end, text, path: path.normalize(fileOf(edit).fileName) };
    };
    return { ...choice, edits: choice.edits.map(located) };
  }

  private guarded<Result>(work: () => Result, candidate?: Candidate): Result | undefined {
    try {
      return work();
    } catch (error) {
      const { file } = this.context;
      const line = candidate ? `:${file.getLineAndCharacterOfPosition(candidate.header.start).line + 1}` : "";
      const who = candidate ? `the rule ${candidate.rules[0]}` : "a rule";
      this.problems.add(
        `${file.fileName}${line}: ${who} failed here (${causeOf(error)}); the others went on.`,
      );
      return undefined;
    }
  }
}

function liesInScript(file: ts.SourceFile, edit: Edit): boolean {
  return sourceOf(file).blocks?.some((block) => spanContains(block, edit)) ?? true;
}
