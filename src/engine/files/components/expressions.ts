import { ts } from "ts-morph";

const { SyntaxKind } = ts;

/** After one of these a slash divides; anywhere else it starts a pattern. */
const ENDS_OPERAND = /[\w$)\]}"'`\P{ASCII}]$|\+\+|--/u;
const TAKES_OPERAND = /^(#if|if|#each|#key|return|typeof|case|in|of)$/;

/** The offset after the brace that closes the one at `start`, or the end of the text. */
export function expressionEnd(text: string, start: number): number {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, undefined, text, undefined, start);
  const open: ts.SyntaxKind[] = [];
  let followsOperand = false;
  do {
    let token = scanner.scan();
    if (token === SyntaxKind.EndOfFileToken) break;
    if (!followsOperand && (token === SyntaxKind.SlashToken || token === SyntaxKind.SlashEqualsToken))
      token = scanner.reScanSlashToken();
    if (token === SyntaxKind.CloseBraceToken && open.at(-1) === SyntaxKind.TemplateHead)
      token = scanner.reScanTemplateToken(false);
    if (token === SyntaxKind.OpenBraceToken || token === SyntaxKind.TemplateHead) open.push(token);
    else if (token === SyntaxKind.CloseBraceToken || token === SyntaxKind.TemplateTail) open.pop();
    const written = scanner.getTokenText();
    // A `!` belongs to the operand before it, if there is one.
    if (written !== "!") followsOperand = ENDS_OPERAND.test(written) && !TAKES_OPERAND.test(written);
  } while (open.length > 0);
  return scanner.getTokenEnd();
}
