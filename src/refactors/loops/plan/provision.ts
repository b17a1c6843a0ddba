/** A function that a plan calls, and that has to be imported or written first. */
export interface Provision {
  readonly name: string;
}
