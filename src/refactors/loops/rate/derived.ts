import type { Doubt, Rating } from "./chains";

export const doubtsOfDerived: (rating: Rating) => Doubt[] = () => [];
