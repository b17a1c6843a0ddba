import { ts } from "ts-morph";
import { caveat } from "../concern";
import { memoize } from "../context";
import { declarationOf, isVariableName } from "../names/scope";
import { contains, findAll, nodesOfKind, quoted } from "../syntax";
import { topLevelNames } from "./component";
import { findIn, type Host, isDropped } from "./host";

const HOISTED = /\b(jest|vi|vitest|rs|rstest)\s*\.\s*(mock|hoisted)\b/;

/** The test runner moves these calls above the imports, so their factories may run before any constant is set. */
export const mocks: Host = {
  reads: ({ text }) => HOISTED.test(text),

  lifts({ file }, node) {
    const call = earlyCode(file).get(node);
    if (!call) return undefined;
    const because = `${quoted(call.expression)} runs before the rest of the file`;
    return call === node
      ? { because, isCertain: true }
      : { because: `${because} and may call this function`, isCertain: false };
  },

  *replacing({ file }, rewrite) {
    // Jest lets a factory use a variable only for its name, or for how it is first set.
    const lost = findIn([...earlyCode(file).keys()], isVariableName).find(({ text }) =>
      topLevelNames(file)
        .get(text)
        ?.some((declaration) => isDropped(rewrite, declaration)),
    );
    if (lost)
      yield caveat(
        `a mock's factory uses ${quoted(lost)}; this assumes that it may be declared another way`,
        lost,
      );
  },

  *retiming(context, value, earliest) {
    const early = earlyCode(context.file);
    const around = ts.findAncestor(earliest, (node) => early.has(node));
    const isLate = (name: ts.Identifier): boolean => {
      const declaration = declarationOf(context, name);
      if (declaration?.getSourceFile() !== context.file) return false;
      const statement = ts.findAncestor(declaration, ({ parent }) => ts.isSourceFile(parent)) ?? declaration;
      return (
        !ts.isFunctionDeclaration(statement) && ![...early.keys()].some((node) => contains(statement, node))
      );
    };
    const late = around && findAll(value, isVariableName).find(isLate);
    if (late)
      yield caveat(
        `a mock's factory may run before ${quoted(late)} is set; this assumes that it does not`,
        late,
      );
  },
};

/** Each hoisted call, and each function declaration that one may reach, with that call. */
const earlyCode = memoize((file: ts.SourceFile) => {
  const calls = nodesOfKind<ts.CallExpression>(file, ts.SyntaxKind.CallExpression).filter(isHoisted);
  const early = new Map<ts.Node, ts.CallExpression>(calls.map((call) => [call, call]));
  for (const [node, call] of early) {
    const declarations = findAll(node, isVariableName).flatMap(
      ({ text }) => topLevelNames(file).get(text) ?? [],
    );
    for (const reached of declarations.filter(ts.isFunctionDeclaration))
      early.set(reached, early.get(reached) ?? call);
  }
  return early;
});

/** `jest.mock(…)`, also at the end of a chain such as `jest.mock(…).mock(…)`. */
function isHoisted({ expression: callee }: ts.CallExpression): boolean {
  return (
    ts.isPropertyAccessExpression(callee) &&
    /^(mock|hoisted)$/.test(callee.name.text) &&
    /^(jest|vi|vitest|rs|rstest)\b/.test(callee.getText())
  );
}
