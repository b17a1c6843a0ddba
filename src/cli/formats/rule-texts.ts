import type { FindingKind } from "../../data/rules";

/** For viewers that show a rule away from the manual. */
export const RULE_TEXTS: Record<FindingKind, { why: string; remedy: string }> = {
  "raw-loop": {
    why: "A name such as map, find or some says what the loop is for, with no state to follow.",
    remedy: "Call the algorithm that the message names.",
  },
  "indexed-loop": {
    why: "An index that only fetches each element is one more thing to get wrong.",
    remedy: "Loop over the elements with for-of.",
  },
  "for-each": {
    why: "The loop is there for its effects, so the choice is one of style.",
    remedy: "Call forEach, if your team prefers it.",
  },
  "callback-api": {
    why: "Callers that pull values can stop early and chain algorithms; callers that are pushed to cannot.",
    remedy: "Make the function a generator, or have it return an array.",
  },
  "long-lambda": {
    why: "A long lambda buries the algorithm that it is handed to.",
    remedy: "Move the lambda into a function whose name says what it computes.",
  },
  "dispatch-chain": {
    why: "A table shows at a glance which key leads to what.",
    remedy: "Look the key up in an object or a Map.",
  },
  "functor-class": {
    why: "A closure holds the same state with less ceremony.",
    remedy: "Replace the class with a function that returns a function.",
  },
  "biased-shuffle": {
    why: "Some orders come out more often than others.",
    remedy: "Use a Fisher-Yates shuffle.",
  },
  "similar-functions": {
    why: "A change to one copy is easily missed in the others.",
    remedy: "Merge them into one function that takes the differences as parameters.",
  },
  "to-loop": {
    why: "Offers, on request, to write an algorithm out as a loop.",
    remedy: "Take it where a loop is easier to step through or has to leave early.",
  },
  "to-callback": {
    why: "Offers, on request, a callback wrapper around a generator.",
    remedy: "Take it where a caller expects to pass a callback.",
  },
  bind: {
    why: "Offers, on request, to turn bind into a lambda, or a forwarding lambda into bind.",
    remedy: "Take whichever form reads better where it stands.",
  },
};
