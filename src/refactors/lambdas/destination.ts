import { ts } from "ts-morph";
import { type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { strictModeCaveats } from "../../analysis/extraction/ties";
import { firstOverloadOf, topLevelStatementOf } from "../../analysis/extraction/top-level";
import { methodObstacles } from "../../analysis/lambdas/homes";
import { hasModifier, quoted } from "../../analysis/syntax";
import { isJavaScript, typeOf } from "../../analysis/types";
import type { Edit } from "../../data/finding";
import { insertAbove, roomAt, toRename, unusedName } from "../extraction/placing";
import { printArrow, printFunction, printMethod, type Routine, typeComment } from "../extraction/routine";
import { place } from "../print/code";
import { indentAt, styleOf } from "../print/style";

/** A place for a new function. */
export interface Destination {
  /** What the function will stand next to: anything declared inside must be handed over. */
  readonly host: ts.Node;
  readonly name: string;
  /** How the old place refers to the function. */
  readonly callee: string;
  readonly concerns: readonly Concern[];
  declare(routine: Routine, comments?: readonly string[]): Edit;
}

const lines = (comments: readonly string[]): string => comments.map((comment) => `${comment}\n`).join("");

export function atTopLevel(
  context: FileContext,
  site: ts.Node,
  wishes: readonly string[],
  ties: readonly ts.Node[],
): Destination {
  const host = topLevelStatementOf(site);
  const name = unusedName(context, wishes);
  const tied = ties
    .slice(0, 1)
    .map((tie) => obstacle(`it uses ${quoted(tie)}, which is out of reach there`, tie));
  return {
    host,
    name,
    callee: toRename(name),
    concerns: [...tied, ...strictModeCaveats(context, site)],
    declare: (routine, comments = []) =>
      insertAbove(
        firstOverloadOf(host),
        lines(comments) + typeComment(routine) + printFunction(name, routine),
      ),
  };
}

/** A constant above `statement`. Unlike a declaration, it keeps `this` and what the compiler has narrowed. */
export function aboveStatement(
  context: FileContext,
  statement: ts.Node,
  wishes: readonly string[],
  concerns: readonly Concern[],
  isArrow: boolean,
): Destination {
  const name = unusedName(context, wishes);
  const style = styleOf(context.file);
  const lead = `const ${name} = `;
  const print = (routine: Routine): string =>
    isArrow ? printArrow(lead, routine, roomAt(statement, style)) : lead + printFunction("", routine);
  return {
    host: statement,
    name,
    callee: toRename(name),
    concerns,
    declare: (routine, comments = []) =>
      insertAbove(
        firstOverloadOf(statement),
        lines(comments) + typeComment(routine) + print(routine) + style.semicolon,
      ),
  };
}

export function belowMember(
  context: FileContext,
  site: ts.Node,
  member: ts.ClassElement,
  wishes: readonly string[],
): Destination {
  const { file } = context;
  const owner = member.parent as ts.ClassLikeDeclaration;
  const isStatic =
    hasModifier(member, ts.SyntaxKind.StaticKeyword) || ts.isClassStaticBlockDeclaration(member);
  const hasHashes = owner.members.some(({ name }) => name && ts.isPrivateIdentifier(name));
  // A static `#name` cannot be reached through a subclass's `this`.
  const usesHash = !isStatic && hasHashes;
  const isTaken = (wish: string): boolean =>
    !!typeOf(context, owner).getProperty(wish) || new RegExp(`\\b${wish}\\b`).test(file.text);
  const numbered = Array.from({ length: owner.members.length + 1 }, (_, index) => `${wishes[0]}${index + 2}`);
  const bare = [...wishes, ...numbered].find((wish) => !isTaken(wish)) ?? unusedName(context, wishes);
  const prefix = usesHash ? "#" : isJavaScript(file) ? "_" : "";
  const modifiers = (prefix ? "" : "private ") + (isStatic ? "static " : "");
  const end = ts.getTrailingCommentRanges(file.text, member.end)?.at(-1)?.end ?? member.end;
  const room = roomAt(member, styleOf(file));
  return {
    host: member,
    name: prefix + bare,
    callee: `this.${prefix}${toRename(bare)}`,
    concerns: methodObstacles(context, site, member),
    declare: (routine, comments = []) => {
      const method =
        lines(comments) + typeComment(routine) + printMethod(modifiers, prefix + bare, routine, room);
      return {
        start: end,
        end,
        text: place(file, end, `\n\n${method}`, indentAt(file.text, member.getStart())),
      };
    },
  };
}

/** A call that hands over captures. Type arguments are spelled out unless each is plainly a parameter's type. */
export function callTo(
  callee: string,
  routine: Routine,
  carried: readonly ts.TypeParameterDeclaration[],
): string {
  const isEvident = ({ name: { text } }: ts.TypeParameterDeclaration): boolean =>
    routine.parameters.some(
      ({ type }) => type === text || type === `${text}[]` || type === `readonly ${text}[]`,
    );
  const isInferred = routine.notation !== "annotations" || (carried.length < 2 && carried.every(isEvident));
  return isInferred ? callee : `${callee}<${routine.typeParameters.map(({ name }) => name.text).join(", ")}>`;
}
