import { type Assessment, con, type Criterion, pro } from "../../../../data/explanation";
import type { Choice, Edit, Span } from "../../../../data/finding";
import { code, counted } from "../../../../data/prose";

/** What a choice puts above the loop is written once, so it is weighed apart from the code that calls it. */
export function isProvided(
  { manual }: Pick<Choice, "manual">,
  { start, end, text }: Edit,
  loop: Span,
): boolean {
  return !!manual && start === end && end <= loop.start && text !== "";
}

/** Adds what comes with calling a function that JavaScript lacks. */
export function withProvisionRemarks(
  assessment: Assessment,
  choice: Choice | undefined,
  loop: Span,
): Assessment {
  const added = Object.entries(choice ? remarksOn(choice, loop) : {}).map(([criterion, remarks]) => {
    const known = assessment[criterion as Criterion] ?? [];
    // Such a call is neither everyday JavaScript nor all in the language.
    const kept = ["familiarity", "language"].includes(criterion)
      ? known.filter(({ tone }) => tone !== "pro")
      : known;
    return [criterion, [...kept, ...remarks]] as const;
  });
  return { ...assessment, ...Object.fromEntries(added) };
}

function remarksOn(choice: Choice, loop: Span): Assessment {
  const library = /, from (\S+)$/.exec(choice.title)?.[1];
  if (library)
    return {
      testing: [pro(`The walk itself is tested by ${code(library)}`)],
      familiarity: [con(`Readers must know the function from ${code(library)}, or look it up`)],
      language: [con(`Ties this code to ${code(library)}, which the package depends on already`)],
    };
  if (choice.id.startsWith("walk-"))
    return { familiarity: [con("Readers must know generators, and look up how this one walks")] };
  if (!choice.id.endsWith("-helper")) return {};
  const written = choice.edits.find(
    (edit) => isProvided(choice, edit, loop) && edit.text.includes("function "),
  );
  const lines = written?.text.trim().split("\n").length;
  return {
    testing: [pro("The helper can be tested once, for all its callers")],
    familiarity: [con("Not part of JavaScript: readers must look the helper up")],
    boilerplate: [
      lines
        ? con(`Adds a helper of ${counted(lines, "line")}, which the next such loop can use too`)
        : pro("The helper is there already"),
    ],
  };
}
