import type { Doubt, Rating } from "./chains";

export const doubtsOfHelpers: (rating: Rating) => Doubt[] = () => [];
