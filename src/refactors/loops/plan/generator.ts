/** A generator that a plan writes for the loop's walk. */
export interface NewGenerator {
  readonly name: string;
}
