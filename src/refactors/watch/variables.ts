import type { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { sameExpression } from "../../analysis/names/scope";
import { unwrap } from "../../analysis/syntax";
import type { Point } from "../../analysis/watch/points";
import { isReadableAt, readingOf } from "../../analysis/watch/readings";
import { abridge } from "../../data/prose";
import type { Variable } from "../../data/watch-plan";

/** The paths that a plan reads, each once. */
export class Variables {
  readonly list: Variable[] = [];
  private readonly paths: ts.Expression[] = [];

  constructor(private readonly context: FileContext) {}

  /** Its index, in a list that is empty if the expression cannot be read. A known path keeps its role. */
  add(path: ts.Expression | undefined, role: Variable["role"]): number[] {
    const reading = path && readingOf(this.context, path);
    if (!reading) return [];
    const known = this.find(path).filter(
      (index) => (this.list[index]?.role === "list") === (role === "list"),
    );
    if (known.length > 0) return known;
    this.paths.push(path);
    return [this.list.push({ name: abridge(unwrap(path).getText()), role, reading }) - 1];
  }

  find(path: ts.Expression): number[] {
    return this.paths.flatMap((known, index) => (sameExpression(this.context, known, path) ? [index] : []));
  }

  withRole(...roles: Variable["role"][]): number[] {
    return this.list.flatMap(({ role }, index) => (roles.includes(role) ? [index] : []));
  }

  readableAt(point: Point, among: readonly number[]): number[] {
    return among.filter((index) => {
      const path = this.paths[index];
      return path && isReadableAt(this.context, path, point);
    });
  }
}
