import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../concern";
import type { FileContext } from "../../context";
import { isVariableName } from "../../names/scope";
import { contains, quoted } from "../../syntax";
import { findIn, type Host, isDropped, isOutside, isWithin } from "../host";
import {
  assignedBy,
  assignmentThrough,
  isAmong,
  isState,
  isWithoutRunes,
  labelAround,
  mayChange,
  usesOf,
} from "./state";

/** A `$:` statement runs again when a variable that its own text reads changes, and after those that assign one. */
export const svelteLabels: Host = {
  reads: isWithoutRunes,

  *replacing(context, rewrite) {
    const label = rewrite.removed.map(labelAround).find(Boolean);
    if (!label) return;
    if (rewrite.removed.some((node) => contains(node, label.statement)))
      yield obstacle("`$:` makes Svelte run this very statement again when what it reads changes", label);
    const assigned = assignedBy(rewrite);
    for (const name of assigned.filter((name) => isState(context, name) && mayChange(context, name, label))) {
      yield caveat(
        `${quoted(name)} is also assigned elsewhere; this assumes that it does not matter whether \`$:\` then runs again`,
        name,
      );
    }
    yield lostDependency(context, label, (name) => isDropped(rewrite, name) && !isAmong(assigned, name));
  },

  *moving(context, { code, to, site, passed = [] }) {
    const label = code.map(labelAround).find(Boolean);
    if (!label || !isOutside(to, label)) return;
    const parameters = passed.map(({ name }) => name);
    const leaves = (name: ts.Identifier): boolean => isWithin(code, name) && !isAmong(parameters, name);
    yield lostDependency(context, label, leaves, site?.pos);
    const written = findIn(code, isVariableName).find(
      (name) => assignmentThrough(name) && isState(context, name),
    );
    if (written)
      yield obstacle(
        `Svelte orders its \`$:\` statements by what they assign, and would not see ${quoted(written)}`,
        written,
      );
  },
};

function lostDependency(
  context: FileContext,
  label: ts.LabeledStatement,
  leaves: (name: ts.Identifier) => boolean,
  doubtfulFrom = label.end,
): Concern | undefined {
  const stays = (use: ts.Identifier): boolean =>
    contains(label, use) && use.pos < doubtfulFrom && !leaves(use) && !assignmentThrough(use);
  const lost = findIn([label], isVariableName).find(
    (name) =>
      leaves(name) &&
      isState(context, name) &&
      mayChange(context, name) &&
      !usesOf(context, name).some(stays),
  );
  return (
    lost &&
    obstacle(`\`$:\` would no longer mention ${quoted(lost)}, and not run again when it changes`, lost)
  );
}
