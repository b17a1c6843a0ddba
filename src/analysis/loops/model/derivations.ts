/** How a loop that walks no collection comes by its elements. */
export interface Derivation {
  readonly kind: string;
}
