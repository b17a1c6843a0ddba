import { ts } from "ts-morph";
import { caveat } from "../concern";
import { hasModifier, isFunctionBoundary, outermost } from "../syntax";
import { droppedBy, type Host } from "./host";

/** These say nothing of where the code may stand. */
const HARMLESS = /^use (strict|client|(no )?(memo|forget))$/;
const DIRECTIVE = /["'](use [a-z]|worklet["']|main thread["']|ng(No)?Inject["'])/;

/** Reanimated makes a worklet of each function that these are handed. */
const MAKES_WORKLET =
  /^(useAnimated(Style|Props|Reaction|ScrollHandler|GestureHandler)|useDerivedValue|useFrameCallback|runOnUI|scheduleOnUI|with(Timing|Spring|Decay|Repeat)|Gesture\.)/;
const USES_WORKLETS = /["']react-native-(reanimated|worklets|gesture-handler)["']/;

/** A directive such as `"use server"` or `"worklet"` has a compiler cut the function out, to run elsewhere. */
export const directives: Host = {
  reads: ({ text }) => DIRECTIVE.test(text) || USES_WORKLETS.test(text),

  lifts({ file }, node) {
    if (!isFunctionBoundary(node)) return undefined;
    const { body } = node as ts.FunctionLikeDeclaration;
    const directive = body && ts.isBlock(body) ? directiveOf(body) : undefined;
    if (directive) {
      const isCertain = directive === "worklet";
      const what = isCertain
        ? "makes the function run on another thread"
        : "has a compiler treat the function apart";
      return { because: `\`"${directive}"\` ${what}`, isCertain };
    }
    const taker = USES_WORKLETS.test(file.text) && takerOf(node);
    const maker = taker && MAKES_WORKLET.exec(taker.expression.getText().replace(/\s/g, ""))?.[0];
    return maker
      ? { because: `\`${maker.replace(".", "")}\` makes a worklet of the function`, isCertain: true }
      : undefined;
  },

  *replacing({ file }, rewrite) {
    const asm = rewrite.removed.some((node) =>
      ts.findAncestor(node, (above) => ts.isBlock(above) && directiveOf(above) === "use asm"),
    );
    if (asm) yield caveat('this assumes that the code need not stay valid under `"use asm"`');
    // Under a directive of the whole file, the compiler looks for exported functions.
    const directive = directiveOf(file);
    const isExported = (fn: ts.Node): boolean => {
      const { parent } = outermost(fn);
      const statement = ts.isVariableDeclaration(parent) ? parent.parent.parent : fn;
      return hasModifier(statement, ts.SyntaxKind.ExportKeyword) || ts.isExportAssignment(parent);
    };
    const lost = directive && droppedBy(rewrite, ts.isFunctionLike).find(isExported);
    if (lost)
      yield caveat(
        `this assumes that \`"${directive}"\` does not need the export to be written as it is`,
        lost,
      );
  },
};

function directiveOf({ statements }: ts.Block | ts.SourceFile): string | undefined {
  for (const statement of statements) {
    if (!ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression)) break;
    if (!HARMLESS.test(statement.expression.text)) return statement.expression.text;
  }
  return undefined;
}

/** The call that is handed the function, alone or in an object of handlers. */
function takerOf(fn: ts.Node): ts.CallExpression | undefined {
  const { parent } = outermost(fn);
  if (ts.isPropertyAssignment(parent)) return takerOf(parent.parent);
  if (ts.isObjectLiteralExpression(parent)) return takerOf(parent);
  return ts.isCallExpression(parent) ? parent : undefined;
}
