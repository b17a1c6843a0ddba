import { ts } from "ts-morph";
import { sameSyntax } from "../../../analysis/syntax/expressions";
import { expressionsOf, type FoldTerminal, type JoinTerminal } from "../../../analysis/loops/model";
import { findAll, unwrap } from "../../../analysis/syntax";
import { quote, type Ending, type Scene } from "./scenes";

export function foldScenes(terminal: FoldTerminal, ending: Ending): Scene[] {
  const { flavour, operator, value, target, steps } = terminal;
  const measure = flavour === "min" || flavour === "max" ? measureOf(terminal) : undefined;
  if (measure) {
    const [most, noun] = flavour === "min" ? ["least", "a minimum"] : ["greatest", "a maximum"];
    const step = ending.into(target, flavour, "pick", `Sees them all and keeps the ${most}`);
    const say: Scene["say"] = (them) =>
      ending.taking(measure).length === 0
        ? `find the ${most} of ${them.all}`
        : `find the ${ending.taking(value).length === 0 ? "one with the " : ""}${most} ${quote(measure)} among ${them.all}`;
    return [{ step: { ...step, code: measure.getText() }, noun, say }];
  }
  if (operator && flavour !== "reduce") {
    const say: Scene["say"] = (them) =>
      flavour === "sum" ? `add ${them.all} up` : `multiply ${them.all} together`;
    return [
      ...ending.taking(value),
      { step: ending.into(target, flavour, "fold"), noun: `a ${flavour}`, say },
    ];
  }
  const text = steps.map((step) => step.getText().replace(/;$/, "")).join("; ");
  const step = { ...ending.into(target, flavour, "fold"), code: text };
  return [{ step, noun: "a fold", say: (them) => `fold ${them.all} into ${quote(target)}` }];
}

/** What a minimum or maximum compares: the side of its test, or the argument, that is not the best so far. */
function measureOf({ when, value, target }: FoldTerminal): ts.Expression | undefined {
  const sidesOf = (expression: ts.Expression): readonly ts.Expression[] => {
    const node = unwrap(expression);
    if (ts.isConditionalExpression(node)) return sidesOf(node.condition);
    if (!ts.isBinaryExpression(node)) return ts.isCallExpression(node) ? node.arguments : [];
    return /^[<>]/.test(node.operatorToken.getText()) ? [node.left, node.right] : sidesOf(node.right);
  };
  const readsBest = (side: ts.Node) =>
    findAll(side, ts.isIdentifier).some((name) => sameSyntax(name, target));
  const [only, more] = sidesOf(when?.condition ?? expressionsOf(value)[0] ?? target).filter(
    (side) => !readsBest(side),
  );
  return more ? undefined : only;
}

export function joinScenes({ pieces, separator, target }: JoinTerminal, ending: Ending): Scene[] {
  const [only, more] = pieces;
  const between = separator ? `, with ${quote(separator)} between` : "";
  const step = ending.into(target, "join", "fold", "Appends each to one string");
  const say: Scene["say"] = (them) =>
    `join ${more ? `some text for ${them.each}` : them.all} into a string${between}`;
  return [...(only && !more ? ending.taking(only) : []), { step, noun: "a join", say }];
}
