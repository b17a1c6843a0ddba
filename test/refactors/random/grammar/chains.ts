import type { Tables } from "./draw";

/** Chains of array methods, for the way back to a loop. */
export const CHAINS: Tables = {
  chain: [
    [4, "const out = $calls; return out;"],
    [3, "return $calls;"],
    [3, "$links.forEach((x) => { $step }); return total;"],
    "const maybe = wanted > 0 ? items : undefined; maybe?.forEach((x) => { $step }); return total;",
    "try { const out = $calls; return out; } catch { return 'caught'; }",
    "const out = $links.filter((x) => $test).length; return out;",
    "if (wanted > 1) return $calls; return 0;",
    "const out = $links.map((x) => () => $number); return out.map((get) => get());",
    "const out = $links.reduce((before, x) => () => before() + $number, (): number => 0); return out();",
  ],
  calls: ["$links$ending"],
  links: [
    [3, "$list"],
    [3, "$list$link"],
    "$list$link$link",
    [2, "$list$link.map((x) => $number)USE(x)"],
    "$list.map((x) => $number)USE(x)$link",
    "$list.map((x) => N)USE(x).$passing($callback)",
    "$list.flatMap((x) => [$number, 2])USE(x)",
  ],
  link: [
    [4, ".filter((x) => $test)"],
    ".filter((x, at) => at > 0 && $test)",
    ".filter((x, _, all) => all.length > N)",
    ".slice(1)",
  ],
  ending: [
    [3, ".map((x) => $value)"],
    [2, ".filter((x) => $test)"],
    ".map((x, at) => at + $number)",
    ".map((x) => { if ($test) return 0; return $number; })",
    ".flatMap((x) => (($test) ? [$number] : $number))",
    ".find((x) => $test)",
    ".findIndex((x) => $test)",
    ".some((x) => $test)",
    ".every((x) => $test)",
    ".reduce((sum: number, x) => sum + $number, 0)",
    ".reduce((sum: number, x, at) => sum * at + $number, $effect(1))",
    ".reduce((sum, x) => sum * 2 + $number, ticks)",
  ],
  passing: ["map", "filter"],
  callback: ["double", "offset", "$effect", "rules.weigh", "(x) => $number"],
  step: ["console.log($value);", "if ($test) return; total += $number;", "total += $number; return total;"],
};
