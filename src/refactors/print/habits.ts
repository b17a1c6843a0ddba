import { ts } from "ts-morph";
import { memoize } from "../../analysis/context";
import { nodesOfKind } from "../../analysis/syntax";

/** What a linter tends to fix for a whole project, and a single file may show little of. */
export interface Habits {
  readonly parenthesizeParameter: boolean;
  /** Callbacks are written `=> { return value; }`. */
  readonly prefersBlocks: boolean;
  readonly trailingComma: boolean;
  /** `function name (value)`. */
  readonly spaceAfterName: boolean;
  /** Functions at the top of a file are `const name = () =>`. */
  readonly prefersArrows: boolean;
  /** Functions and methods state their result's type. */
  readonly statesResults: boolean;
}

/** Whether each place keeps the habit: first the places that are like new code, then those that are less so. */
type Signs = Record<keyof Habits, readonly (readonly boolean[])[]>;

const ENOUGH_SIGNS = 4;
/** A stray case does not make these a habit. */
const UNUSUAL: readonly (keyof Habits)[] = ["prefersBlocks", "prefersArrows", "statesResults"];
const OF_ARRAYS = /^(map|filter|find|findIndex|some|every|reduce|sort)$/;

/** The file's habits. Where it shows little of one, its neighbours have a say, at half the weight. */
export function habitsOf(file: ts.SourceFile, neighbours: () => readonly ts.SourceFile[] = () => []): Habits {
  const shareOf = (habit: keyof Habits): number | undefined => {
    const own = signsIn(file)[habit];
    const others =
      (own[0]?.length ?? 0) < ENOUGH_SIGNS ? neighbours().map((each) => signsIn(each)[habit]) : [];
    const signs = own
      .map((places, rank) => [...places, ...places, ...others.flatMap((each) => each[rank] ?? [])])
      .find((places) => places.length >= (UNUSUAL.includes(habit) ? ENOUGH_SIGNS : 1));
    return signs && signs.filter(Boolean).length / signs.length;
  };
  return {
    parenthesizeParameter: (shareOf("parenthesizeParameter") ?? 1) >= 0.5,
    prefersBlocks: (shareOf("prefersBlocks") ?? 0) > 0.8,
    trailingComma: (shareOf("trailingComma") ?? 1) >= 0.5,
    spaceAfterName: (shareOf("spaceAfterName") ?? 0) > 0.5,
    prefersArrows: (shareOf("prefersArrows") ?? 0) > 0.9,
    statesResults: (shareOf("statesResults") ?? 0) > 0.9,
  };
}

const signsIn = memoize((file: ts.SourceFile): Signs => {
  const { text } = file;
  const { SyntaxKind } = ts;
  const arrows = nodesOfKind<ts.ArrowFunction>(file, SyntaxKind.ArrowFunction);
  const mayBeBare = arrows.filter(
    ({ parameters: [first, second], type, typeParameters }) =>
      first &&
      !second &&
      !type &&
      !typeParameters &&
      first.getWidth() === first.name.getWidth() &&
      ts.isIdentifier(first.name),
  );
  const named = ([SyntaxKind.FunctionDeclaration, SyntaxKind.MethodDeclaration] as const).flatMap((kind) =>
    nodesOfKind<ts.FunctionDeclaration | ts.MethodDeclaration>(file, kind),
  );
  const topArrows = arrows.filter(
    ({ parent }) => ts.isVariableDeclaration(parent) && parent.parent.parent.parent === file,
  );
  const commasIn = (lists: readonly ts.NodeArray<ts.Node>[]): boolean[] =>
    lists
      .filter((list) => list.length > 0 && /^\r?\n/.test(text.slice(list.end, list.end + 2)))
      .map((list) => list.hasTrailingComma);
  const isLoneReturn = ({ statements }: ts.Block): boolean =>
    statements.length === 1 && statements.every(ts.isReturnStatement);
  return {
    // Some styles keep the parentheses only before a block, which new code seldom has.
    parenthesizeParameter: [mayBeBare.filter(({ body }) => !ts.isBlock(body)), mayBeBare].map((some) =>
      some.map(({ equalsGreaterThanToken }) => text[equalsGreaterThanToken.pos - 1] === ")"),
    ),
    prefersBlocks: [
      arrows
        .filter(({ body }) => !ts.isBlock(body) || isLoneReturn(body))
        .filter(
          ({ parent }) =>
            ts.isCallExpression(parent) &&
            ts.isPropertyAccessExpression(parent.expression) &&
            OF_ARRAYS.test(parent.expression.name.text),
        )
        .map(({ body }) => ts.isBlock(body)),
    ],
    spaceAfterName: [named.map(({ parameters }) => text[parameters.pos - 2] === " ")],
    prefersArrows: [
      [...topArrows, ...file.statements.filter(ts.isFunctionDeclaration)].map(ts.isArrowFunction),
    ],
    statesResults: [[...topArrows, ...named].map(({ type }) => !!type)],
    trailingComma: [
      commasIn(nodesOfKind<ts.CallExpression>(file, SyntaxKind.CallExpression).map((call) => call.arguments)),
      commasIn(
        nodesOfKind<ts.ObjectLiteralExpression>(file, SyntaxKind.ObjectLiteralExpression).map(
          ({ properties }) => properties,
        ),
      ),
    ],
  };
});
