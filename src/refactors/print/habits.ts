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
}

/** Whether each place keeps the habit: first the places that are like new code, then those that are less so. */
type Signs = Record<keyof Habits, readonly (readonly boolean[])[]>;

const ENOUGH_SIGNS = 4;
const OF_ARRAYS = /^(map|filter|find|findIndex|some|every|reduce|sort)$/;

/** The file's habits. Where it shows little of one, its neighbours have a say, at half the weight. */
export function habitsOf(file: ts.SourceFile, neighbours: () => readonly ts.SourceFile[] = () => []): Habits {
  const shareOf = (habit: keyof Habits): number | undefined => {
    const own = signsIn(file)[habit];
    const others =
      (own[0]?.length ?? 0) < ENOUGH_SIGNS ? neighbours().map((each) => signsIn(each)[habit]) : [];
    const signs = own
      .map((places, rank) => [...places, ...places, ...others.flatMap((each) => each[rank] ?? [])])
      .find((places) => places.length >= (habit === "prefersBlocks" ? ENOUGH_SIGNS : 1));
    return signs && signs.filter(Boolean).length / signs.length;
  };
  return {
    parenthesizeParameter: (shareOf("parenthesizeParameter") ?? 1) >= 0.5,
    prefersBlocks: (shareOf("prefersBlocks") ?? 0) > 0.8,
    trailingComma: (shareOf("trailingComma") ?? 1) >= 0.5,
    spaceAfterName: (shareOf("spaceAfterName") ?? 0) > 0.5,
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
    spaceAfterName: [
      ([SyntaxKind.FunctionDeclaration, SyntaxKind.MethodDeclaration] as const)
        .flatMap((kind) => nodesOfKind<ts.FunctionDeclaration | ts.MethodDeclaration>(file, kind))
        .map(({ parameters }) => text[parameters.pos - 2] === " "),
    ],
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
