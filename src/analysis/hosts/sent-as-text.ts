import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { globalNameOf, isString } from "../types";
import { isFunctionBoundary, outermost, quoted, unwrap } from "../syntax";
import { asBinary } from "../syntax/expressions";
import type { Host, Lifting } from "./host";
import { functionsBehind, mentionsOf } from "./mentions";

/** Playwright, Puppeteer, WebdriverIO, Selenium, browser extensions, and libraries that start a worker. */
const SENDS =
  /^(evaluate(Handle|All|OnNewDocument)?|\$\$?eval|addInitScript|waitForFunction|execute(Async)?Script|executeAsync|useWebWorkerFn|useWorker|greenlet|ClientFunction|mapReduce)$/;
/** Words that other libraries use as well. */
const MAY_SEND = /\b(browser|driver|client|pool)\.(execute|exec)$|^t\.eval$/;

/** A function that is turned into text runs where nothing of its file exists. */
export const sentAsText: Host = {
  reads: () => true,

  lifts(context, node) {
    if (!(isFunctionBoundary(node) || ts.isClassLike(node))) return undefined;
    return (
      new Trail(context).fromDeclaration(node) ??
      (ts.isExpression(node) ? new Trail(context).from(node) : undefined)
    );
  },
};

const MAX_CALLS = 3;

/** Follows a value through variables, properties and the project's own functions. */
class Trail {
  private readonly seen = new Set<ts.Node>();

  constructor(private readonly context: FileContext) {}

  fromDeclaration(declaration: ts.Node, calls = 0): Lifting | undefined {
    if (this.seen.has(declaration)) return undefined;
    this.seen.add(declaration);
    const holder = ts.isObjectLiteralElement(declaration) && this.fromOption(declaration);
    return (
      holder || this.first(mentionsOf(this.context, declaration), (mention) => this.from(mention, calls))
    );
  }

  from(value: ts.Node, calls = 0): Lifting | undefined {
    const node = outermost(value);
    const { parent } = node;
    if (this.isPrinted(node))
      return { because: `${quoted(parent)} turns the function into text`, isCertain: true };
    if (ts.isCallExpression(parent) || ts.isNewExpression(parent))
      return this.fromArgument(parent, node, calls);
    if (
      ts.isShorthandPropertyAssignment(parent) ||
      (parent as ts.HasExpressionInitializer).initializer === node
    )
      return this.fromDeclaration(parent, calls);
    return ts.isArrayLiteralExpression(parent) || ts.isConditionalExpression(parent)
      ? this.from(parent, calls)
      : undefined;
  }

  private first<T>(items: readonly T[], follow: (item: T) => Lifting | undefined): Lifting | undefined {
    return items.reduce<Lifting | undefined>((found, item) => found ?? follow(item), undefined);
  }

  private isPrinted(node: ts.Node): boolean {
    const { parent } = node;
    if (ts.isTemplateSpan(parent)) {
      const { parent: tagged } = parent.parent;
      return (
        !ts.isTaggedTemplateExpression(tagged) || /^(String\.raw|html|js|dedent)$/.test(tagged.tag.getText())
      );
    }
    if (ts.isPropertyAccessExpression(parent)) {
      const isListed =
        ts.isArrayLiteralExpression(node) &&
        /^\.(join\(|map\(.*(String|\$\{))/s.test(parent.parent.getText().slice(node.getWidth()).trim());
      return parent.name.text === "toString" || isListed;
    }
    const sum =
      ts.isExpression(parent) && asBinary(parent, ts.SyntaxKind.PlusToken, ts.SyntaxKind.PlusEqualsToken);
    return !!sum && isString(this.context, sum);
  }

  /** `executeScript({ target, func })`. */
  private fromOption({ parent: options }: ts.ObjectLiteralElement): Lifting | undefined {
    const { parent } = outermost(options);
    return ts.isCallExpression(parent) && nameOf(parent.expression) === "executeScript"
      ? sentBy(parent)
      : undefined;
  }

  private fromArgument(
    call: ts.CallExpression | ts.NewExpression,
    node: ts.Node,
    calls: number,
  ): Lifting | undefined {
    const index = call.arguments?.findIndex((argument) => argument === node) ?? -1;
    if (index < 0) return undefined;
    const callee = call.expression;
    const isPrinted =
      /^(String|Blob)$/.test(globalNameOf(this.context, callee) ?? "") ||
      /\.toString\.call$/.test(callee.getText());
    if (isPrinted) return { because: `${quoted(callee)} turns the function into text`, isCertain: true };
    const bodies = calls < MAX_CALLS ? functionsBehind(this.context, callee) : [];
    const parameters = bodies.flatMap(
      ({ parameters }) => parameters.filter(({ name }) => name.getText() !== "this")[index] ?? [],
    );
    if (this.first(parameters, (parameter) => this.fromDeclaration(parameter, calls + 1)))
      return sentBy(call);
    if (SENDS.test(nameOf(callee))) return bodies.length > 0 ? maySend(callee) : sentBy(call);
    return MAY_SEND.test(callee.getText()) ? maySend(callee) : undefined;
  }
}

function nameOf(callee: ts.Expression): string {
  const node = unwrap(callee);
  return (ts.isPropertyAccessExpression(node) ? node.name : node).getText();
}

function sentBy({ expression }: ts.CallExpression | ts.NewExpression): Lifting {
  return { because: `\`${nameOf(expression)}\` sends the function as text`, isCertain: true };
}

function maySend(callee: ts.Expression): Lifting {
  return { because: `${quoted(callee)} may send the function as text`, isCertain: false };
}
