import type { Selection } from "../../data/engine-api";
import { type FindingKind, isAtLeast, isRuleName, RULES } from "../../data/rules";
import type { Filter } from "./survey";

export const everything: Filter = () => true;

/** What the Problems panel shows. */
export const reported: Filter = ({ advice, off, ignored }) => advice !== "on-request" && !off && !ignored;

export function selected({ all, rules }: Selection): Filter {
  return ({ rule, advice, severity, off, ignored }) => {
    if (ignored || (advice === "on-request" && !all && !(rules.includes(rule) && !isRuleName(rule))))
      return false;
    return rules.length > 0 ? rules.includes(rule) : !off && (all || isAtLeast(severity, "information"));
  };
}

export function fixable(rules: readonly FindingKind[]): Filter {
  const isSelected = selected({ all: false, rules });
  return (standing) => isRuleName(standing.rule) && RULES[standing.rule].bulk && isSelected(standing);
}
