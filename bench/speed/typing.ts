import fs from "node:fs";
import path from "node:path";
import { ts } from "ts-morph";
import type { Span } from "../../src/data/finding";
import { EngineClient } from "../../src/engine/client";
import { languageOf } from "../../src/engine/files/paths";
import { ROOT } from "../support/packages";

export const WORKER = path.join(ROOT, "dist/worker.js");
const VIEW_LINES = 60;

/** A file that is being edited, as the editor presents it to the engine. */
export class Typing {
  readonly client: EngineClient;
  readonly original: string;
  private readonly places: number[] = [];

  constructor(
    folder: string,
    readonly file: string,
    workerPath = WORKER,
  ) {
    this.client = new EngineClient({ workerPath, onLog: console.error });
    void this.client.configure([{ path: folder, settings: {} }], {});
    this.original = fs.readFileSync(file, "utf8");
    const visit = (node: ts.Node): void => {
      if (ts.isFunctionLike(node) && "body" in node && node.body && ts.isBlock(node.body))
        this.places.push(node.body.statements.pos);
      ts.forEachChild(node, visit);
    };
    visit(ts.createSourceFile(file, this.original, ts.ScriptTarget.Latest));
  }

  /** The text with one more statement, each time in another function, and the lines in view around that. */
  editAt(step: number): { text: string; view: Span } {
    const place = this.places[(step * 37) % this.places.length] ?? 0;
    const [above, below] = [this.original.slice(0, place), ` void ${step};${this.original.slice(place)}`];
    const start =
      place -
      above
        .split("\n")
        .slice(-VIEW_LINES / 2)
        .join("\n").length;
    const end = place + below.split("\n", VIEW_LINES / 2).join("\n").length;
    return { text: above + below, view: { start, end } };
  }

  /** Asks as the editor does in a long file, and calls `onView` when the lines in view have their findings. */
  async edit(step: number, onView: (findings: number) => void = () => undefined): Promise<void> {
    const { text, view } = this.editAt(step);
    await this.client.setDocument({
      path: this.file,
      onDisk: true,
      language: languageOf(this.file) ?? "ts",
      text,
    });
    const [, { findings, problems }] = await Promise.all([
      this.client.analyseWithin(this.file, [view]).then(({ findings }) => onView(findings.length)),
      this.client.analyse(this.file),
    ]);
    if (findings.length === 0 || problems.length > 0)
      throw new Error(`${this.file} was not analysed well: ${problems}`);
  }
}
