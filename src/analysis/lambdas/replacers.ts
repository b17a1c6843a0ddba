import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { fixedValueOf, occurrencesIn, writerOf } from "../names/scope";
import { type Lambda, outermost, unwrap } from "../syntax";
import { algorithmCallOf } from "./roles";

const { SyntaxKind } = ts;
const TAKES_TEXT = new Set([
  SyntaxKind.PlusToken,
  SyntaxKind.BarBarToken,
  SyntaxKind.AmpersandAmpersandToken,
  SyntaxKind.QuestionQuestionToken,
]);
const COMPARISON = /^[!=]==?$/;

/** The `lib` says `any` of a replacer's groups. This one is a string, and the code would compile if it said so. */
export function isTextGroup(
  context: FileContext,
  lambda: Lambda,
  parameter: ts.ParameterDeclaration,
): boolean {
  const { name, call } = algorithmCallOf(lambda) ?? {};
  const [given] = name?.startsWith("replace") && call ? call.arguments : [];
  const pattern = given && unwrap(fixedValueOf(context, given) ?? given);
  if (!pattern || !ts.isRegularExpressionLiteral(pattern) || !ts.isIdentifier(parameter.name)) return false;
  const groups =
    pattern.text.replace(/\\.|\[(\\.|[^\]\\])*\]/g, "").match(/\((?!\?)|\(\?<(?![=!])/g)?.length ?? 0;
  const uses = occurrencesIn(context, parameter.name, lambda.body);
  return (
    !parameter.dotDotDotToken &&
    lambda.parameters.indexOf(parameter) <= groups &&
    uses.every((use) => takesText(context, use))
  );
}

function takesText(context: FileContext, use: ts.Identifier): boolean {
  const { checker } = context;
  const text = checker.getStringType();
  const { parent } = outermost(use);
  if (ts.isPropertyAccessExpression(parent))
    return !!checker.getApparentType(text).getProperty(parent.name.text);
  if (ts.isTemplateSpan(parent) || ts.isIfStatement(parent) || ts.isPrefixUnaryExpression(parent))
    return true;
  if (ts.isConditionalExpression(parent) && parent.condition === use) return true;
  if (ts.isBinaryExpression(parent) && !writerOf(use)) {
    const other = parent.left === use ? parent.right : parent.left;
    const isCompared = COMPARISON.test(parent.operatorToken.getText()) && !ts.isNumericLiteral(other);
    if (isCompared || TAKES_TEXT.has(parent.operatorToken.kind)) return true;
  }
  const wanted = checker.getContextualType(use);
  return !!wanted && checker.isTypeAssignableTo(text, wanted);
}
