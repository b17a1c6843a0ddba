import { createHash } from "node:crypto";

/** The first option is the simplest. A number in front is a weight. */
export type Options = (string | [number, string])[];
export type Tables = Record<string, Options>;

/** A program is its seed, and the draws that reducing it has set to their first option. */
export interface Recipe {
  readonly seed: string;
  readonly simplified: readonly string[];
  /** Tables of which only one option is to be drawn. */
  readonly fixed?: Record<string, string>;
}

/** Each draw depends on its own place alone, so that simplifying one leaves the others as they were. */
export class Draw {
  /** The places where something other than the first option was drawn. */
  readonly places = new Set<string>();

  constructor(
    private readonly tables: Tables,
    private readonly recipe: Recipe,
  ) {}

  number(place: string, below: number): number {
    if (this.recipe.simplified.includes(place)) return 0;
    const drawn = createHash("md5").update(`${this.recipe.seed} ${place}`).digest().readUInt32LE() % below;
    if (drawn > 0) this.places.add(place);
    return drawn;
  }

  pick(options: Options, place: string): string {
    const all = options.flatMap((option) =>
      typeof option === "string" ? [option] : Array(option[0]).fill(option[1]),
    );
    const picked = all[this.number(place, all.length)];
    if (picked === all[0]) this.places.delete(place);
    return picked;
  }

  /** `$name` is a new draw from the table `name`; `$name1` is the same draw wherever it stands. */
  expand(text: string, place = ""): string {
    let count = 0;
    return text.replace(/\$([a-z]+)(\d?)/gi, (_, name, shared) => {
      const own = shared ? name + shared : `${place}/${name}.${count++}`;
      return this.expand(this.recipe.fixed?.[name] ?? this.pick(this.tables[name], own), own);
    });
  }
}
