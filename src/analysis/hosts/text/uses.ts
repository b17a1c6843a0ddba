import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { isFunctionBoundary, quoted, unwrap } from "../../syntax";
import { asBinary } from "../../syntax/expressions";
import { globalNameOf, isString, typeOf } from "../../types";
import type { Lifting } from "../host";

/** Playwright, Puppeteer, WebdriverIO, Selenium, TestCafe, browser extensions, and libraries that start a worker. */
const SENDS =
  /^(evaluate(Handle|All|OnNewDocument)?|\$\$?eval|addInitScript|waitForFunction|execute(Async)?Script|executeAsync|ClientFunction|useWebWorkerFn|useWorker|greenlet|createKernel)$/;
/** Words that other libraries use as well. */
const MAY_SEND = /\b((browser|driver|client|pool)\.exec(ute)?|cy\.origin|t\.eval|mapReduce)$/;

/** The call is known to send this argument as text. */
export function sendingOf(
  call: ts.CallExpression | ts.NewExpression,
  argument: ts.Node,
): Lifting | undefined {
  const name = nameOf(call);
  // Only `executeScript({ target, func })` takes its function in an object.
  if (ts.isObjectLiteralExpression(argument) && name !== "executeScript") return undefined;
  if (SENDS.test(name)) return { because: `\`${name}\` sends the function as text`, isCertain: true };
  return MAY_SEND.test(call.expression.getText()) ? maySend(call) : undefined;
}

export function maySend(call: ts.CallExpression | ts.NewExpression): Lifting {
  return { because: `\`${nameOf(call)}\` may send the function as text`, isCertain: false };
}

function nameOf({ expression }: ts.CallExpression | ts.NewExpression): string {
  const callee = unwrap(expression);
  return (ts.isPropertyAccessExpression(callee) ? callee.name : callee).getText();
}

/** The code around a function, or around a list of functions, turns it into text that is no error's message. */
export function printingOf(context: FileContext, value: ts.Node): Lifting | undefined {
  if (!isPrinted(context, value) || isInMessage(value)) return undefined;
  const type = typeOf(context, value);
  // An object that holds the function prints without it.
  if (type.getSymbol()?.declarations?.some(ts.isObjectLiteralExpression)) return undefined;
  return { because: `${quoted(value)} is turned into text`, isCertain: true };
}

function isPrinted(context: FileContext, { parent }: ts.Node): boolean {
  if (ts.isTemplateSpan(parent)) {
    const { parent: tagged } = parent.parent;
    return (
      !ts.isTaggedTemplateExpression(tagged) || /^(String\.raw|html|js|dedent)$/.test(tagged.tag.getText())
    );
  }
  if (ts.isPropertyAccessExpression(parent))
    return /^(toString|join)$/.test(parent.name.text) || parent.parent.getText().endsWith(".map(String)");
  if (ts.isCallOrNewExpression(parent)) {
    const { expression: callee } = parent;
    return (
      /^(String|Blob)$/.test(globalNameOf(context, callee) ?? "") ||
      callee.getText().endsWith(".toString.call")
    );
  }
  const sum =
    ts.isExpression(parent) && asBinary(parent, ts.SyntaxKind.PlusToken, ts.SyntaxKind.PlusEqualsToken);
  return !!sum && isString(context, sum);
}

function isInMessage(node: ts.Node): boolean {
  return !!ts.findAncestor(node.parent, (above) =>
    isFunctionBoundary(above) ? "quit" : ts.isThrowStatement(above),
  );
}
