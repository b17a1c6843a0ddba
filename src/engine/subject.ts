import type { ts } from "ts-morph";
import { createContext, type FileContext } from "../analysis/context";
import type { FindingKey } from "../data/engine-api";
import type { Finder } from "../refactors/finder";
import { everything } from "./findings/filters";
import { type Examined, Survey } from "./findings/survey";
import { Formatting } from "./formatting";
import { sourceOf } from "./projects/parsed-files";
import type { Project } from "./projects/project";
import type { FileSettings } from "./settings/workspace";

export interface Analysts {
  readonly finders: readonly Finder[];
  /** Called between findings, where it may throw to give the request up. */
  readonly checkpoint: () => void;
}

/** Requests about one file come in a row, and the analyses remember their facts by context. */
const lastContexts = new WeakMap<ts.Program, FileContext>();

/** The file that a request is about, in its project as that stands now. */
export class Subject {
  readonly text: string;
  readonly survey: Survey;
  readonly formatting = new Formatting();

  constructor(
    readonly path: string,
    readonly project: Project,
    readonly file: ts.SourceFile,
    private readonly settings: FileSettings,
    private readonly analysts: Analysts,
  ) {
    this.text = sourceOf(file).text;
    this.survey = this.surveyOf(project.program, file);
  }

  get problems(): string[] {
    return [
      ...this.project.problemsOf(this.file),
      ...this.settings.problems,
      ...this.survey.problems,
      ...this.formatting.problems,
    ];
  }

  /** One finding, with its choices formatted as they would be applied. */
  find(key: FindingKey): Examined | undefined {
    const found = this.survey.candidates
      .filter(({ header, rules }) => header.start === key.start && rules.includes(key.rule))
      .map((candidate) => this.survey.examine(candidate, everything))
      .find((examined) => examined?.finding.rule === key.rule);
    if (!found) return undefined;
    const choices = found.finding.choices.map((choice) => {
      this.checkpoint();
      return this.formatting.choice(choice, this.file, this.survey.context.program);
    });
    return { ...found, finding: { ...found.finding, choices } };
  }

  /** The file as another program has it. */
  surveyIn(program: ts.Program): Survey | undefined {
    if (program === this.survey.context.program) return this.survey;
    const file = program.getSourceFile(this.file.fileName);
    return file && this.surveyOf(program, file);
  }

  checkpoint(): void {
    this.analysts.checkpoint();
  }

  private surveyOf(program: ts.Program, file: ts.SourceFile): Survey {
    const host = {
      installedTypeScript: this.project.plan.version,
      ownPackage: this.project.packageOf(file),
      embedded: sourceOf(file).blocks !== undefined,
    };
    const last = lastContexts.get(program);
    const context = last?.file === file ? last : createContext(program, file, host);
    lastContexts.set(program, context);
    return new Survey(context, this.settings, this.analysts.finders, this.analysts.checkpoint);
  }
}
