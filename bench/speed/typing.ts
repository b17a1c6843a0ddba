import fs from "node:fs";
import path from "node:path";
import { ts } from "ts-morph";
import { EngineClient } from "../../src/engine/client";
import { languageOf } from "../../src/engine/files/paths";
import { ROOT } from "../support/packages";

export const WORKER = path.join(ROOT, "dist/worker.js");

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

  /** The text with one more statement, each time in another function. */
  textAt(step: number): string {
    const place = this.places[(step * 37) % this.places.length];
    return `${this.original.slice(0, place)} void ${step};${this.original.slice(place)}`;
  }

  /** Asks as the editor does in a long file, and calls `onHeadlines` when the Problems panel has its rows. */
  async analyse(text: string, onHeadlines: () => void = () => undefined): Promise<void> {
    await this.client.setDocument({
      path: this.file,
      onDisk: true,
      language: languageOf(this.file) ?? "ts",
      text,
    });
    const [, { findings, problems }] = await Promise.all([
      this.client.analyseWithin(this.file, []).then(onHeadlines),
      this.client.analyse(this.file),
    ]);
    if (findings.length === 0 || problems.length > 0)
      throw new Error(`${this.file} was not analysed well: ${problems}`);
  }
}
