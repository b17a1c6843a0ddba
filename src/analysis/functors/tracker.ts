import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { isOnlyCalled } from "../dispatch/identity";
import { isHidden } from "../extraction/ties";
import {
  identifiersNamed,
  isDeclarationName,
  isFixed,
  isVisibleOutside,
  occurrencesOf,
  symbolOf,
  writerOf,
} from "../names/scope";
import { isInFile } from "../project/files";
import { writesNamed } from "../project/members";
import { contains, isCalled, nodesOfKind, outermost, quoted } from "../syntax";
import { asBinary, asMethodCall, sameSyntax } from "../syntax/expressions";
import { isTypeChecked, typeOf } from "../types";
import type { Functor } from "./functor";
import { holderConcerns } from "./holders";

/** How one file uses a functor class. */
export interface Usage {
  readonly file: ts.SourceFile;
  readonly constructions: ts.NewExpression[];
  /** Each `instance.method`, which becomes `instance`; with `.bind(instance)` where that follows. */
  readonly selections: { readonly instance: ts.Expression; readonly whole: ts.Expression }[];
  readonly annotations: ts.Node[];
  readonly imports: ts.ImportSpecifier[];
}

export class Tracker {
  readonly usage: Usage;
  readonly concerns: Concern[] = [];
  private readonly followed = new Set<ts.Node>();

  constructor(
    private readonly context: FileContext,
    private readonly functor: Functor,
  ) {
    const { file } = context;
    this.usage = { file, constructions: [], selections: [], annotations: [], imports: [] };
    const spelled = nodesOfKind<ts.Identifier>(file, ts.SyntaxKind.Identifier).filter(
      ({ text }) => text === functor.name.text,
    );
    for (const name of spelled.filter((each) => each !== functor.name && this.meansClass(each)))
      this.useOfClass(name);
    if (new RegExp(`\\{[^{}\\n]*\\b${functor.name.text.replaceAll("$", "\\$")}\\b`).test(jsDocText(context)))
      this.block("a comment uses the class as a type", functor.name);
    if (this.usage.annotations.length > 0) this.rejectLookAlikes();
  }

  private block(text: string, node: ts.Node): void {
    this.concerns.push(obstacle(text, node));
  }

  private meansClass(name: ts.Identifier): boolean {
    const { parent } = name;
    // `const { Counter } = await import("./counter")` names a variable of its own.
    const symbol =
      ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent)
        ? typeOf(this.context, parent.parent).getProperty(name.text)
        : symbolOf(this.context, name);
    const target =
      symbol && symbol.flags & ts.SymbolFlags.Alias ? this.context.checker.getAliasedSymbol(symbol) : symbol;
    return target?.declarations?.includes(this.functor.declaration) ?? false;
  }

  private useOfClass(name: ts.Identifier): void {
    const { parent } = name;
    if (ts.isNewExpression(parent) && parent.expression === name) {
      this.usage.constructions.push(parent);
      this.follow(parent);
    } else if (ts.isImportSpecifier(parent) && !parent.propertyName) this.usage.imports.push(parent);
    else if (ts.isTypeReferenceNode(parent)) this.annotation(parent);
    else if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword)
      this.block(`${quoted(parent)} needs a class`, parent);
    else if (ts.isHeritageClause(parent.parent))
      this.block("another class or interface builds on it", parent);
    else this.block(`the class itself is handed on in ${quoted(parent)}`, parent);
  }

  private annotation(reference: ts.TypeReferenceNode): void {
    const isOptional =
      ts.isUnionTypeNode(reference.parent) &&
      reference.parent.types.every((type) => type === reference || /^(null|undefined)$/.test(type.getText()));
    const holder = (isOptional ? reference.parent : reference).parent;
    this.usage.annotations.push(reference);
    if (ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder)) this.hold(holder);
    else if (ts.isParameter(holder) && !!(holder.parent as ts.FunctionLikeDeclaration).body)
      this.hold(holder);
    else this.block(`instances go where they cannot be followed: ${quoted(holder)}`, holder);
  }

  /** With no private member, any object that has the method passes for an instance. */
  private rejectLookAlikes(): void {
    const { member, properties, constructorNode } = this.functor;
    if (
      [...properties, ...(constructorNode?.parameters ?? [])].some(
        (each) => isHidden(each) || ts.isPrivateIdentifier(each.name),
      )
    )
      return;
    const twin = writesNamed(this.context, member.name.getText()).find(({ node }) => node !== member)?.node;
    if (twin)
      this.block(
        "another object has the same method, and may stand in for an instance",
        isInFile(this.context, twin) ? twin : member,
      );
  }

  private hold(holder: ts.VariableDeclaration | ts.ParameterDeclaration | ts.PropertyDeclaration): void {
    if (this.followed.has(holder)) return;
    this.followed.add(holder);
    const { name } = holder;
    const isMember = ts.isPropertyDeclaration(holder) || (ts.isParameter(holder) && !!holder.modifiers);
    const isOpen = isMember
      ? !isHidden(holder) && !ts.isPrivateIdentifier(name)
      : ts.isVariableDeclaration(holder) && isVisibleOutside(this.context, holder);
    if (!ts.isMemberName(name)) return this.block(`an instance is taken apart in ${quoted(name)}`, name);
    if (isOpen) return this.block(`${quoted(name)} shows an instance to other code`, name);
    if (
      !holder.type &&
      ts.isIdentifier(name) &&
      !isMember &&
      !isTypeChecked(this.context) &&
      !isFixed(this.context, name)
    )
      return this.block(`${quoted(name)} may hold something else too`, name);
    const variables =
      ts.isIdentifier(name) && !ts.isPropertyDeclaration(holder) ? occurrencesOf(this.context, name) : [];
    if (isMember) this.concerns.push(...holderConcerns(this.context, holder, name));
    const members = isMember ? this.accessesTo(name.text, holder) : [];
    for (const use of [...variables.filter((each) => !isDeclarationName(each)), ...members]) {
      const writer = writerOf(use);
      if (!writer) this.follow(use);
      else if (!holder.type || !ts.isExpressionStatement(writer.parent))
        this.block(`${quoted(use)} may hold something else too`, use);
    }
  }

  private accessesTo(name: string, holder: ts.Node): ts.Expression[] {
    const { file, checker } = this.context;
    const taken = identifiersNamed(file, name).find(
      ({ parent }) =>
        ts.isBindingElement(parent) && contains(ts.findAncestor(holder, ts.isClassLike) ?? file, parent),
    );
    if (taken) this.block(`an instance is taken apart in ${quoted(taken.parent.parent)}`, taken);
    return nodesOfKind<ts.PropertyAccessExpression>(file, ts.SyntaxKind.PropertyAccessExpression).filter(
      (access) =>
        access.name.text === name &&
        checker.getSymbolAtLocation(access)?.declarations?.some((each) => each === holder),
    );
  }

  private follow(use: ts.Expression): void {
    const instance = outermost(use) as ts.Expression;
    const { parent } = instance;
    if (ts.isPropertyAccessExpression(parent)) return this.select(instance, parent);
    if (
      (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isParameter(parent)) &&
      parent.initializer === instance
    ) {
      return !parent.type || this.isClassType(parent.type)
        ? this.hold(parent)
        : this.block(`${quoted(parent.name)} has another type`, parent);
    }
    if (ts.isExpressionStatement(parent) || ts.isIfStatement(parent) || this.isBinding(instance)) return;
    const receiver = this.receiverOf(instance);
    // A receiver in this file is followed from its annotation, and one in another file by that file's tracker.
    if (!receiver?.type || !this.isClassType(receiver.type))
      this.block(`an instance is handed on in ${quoted(parent)}`, instance);
  }

  /** The parameter, variable or property that takes a value. */
  private receiverOf(value: ts.Expression): { readonly type?: ts.TypeNode } | undefined {
    const { checker } = this.context;
    const { parent } = value;
    if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
      const parameter =
        checker.getResolvedSignature(parent)?.declaration?.parameters[parent.arguments?.indexOf(value) ?? -1];
      return parameter && ts.isParameter(parameter) ? parameter : undefined;
    }
    const target = ts.isExpression(parent) && asBinary(parent, ts.SyntaxKind.EqualsToken)?.left;
    return target
      ? (checker.getSymbolAtLocation(target)?.valueDeclaration as ts.VariableDeclaration | undefined)
      : undefined;
  }

  private isClassType(type: ts.TypeNode): boolean {
    return (
      this.context.checker.getTypeFromTypeNode(type).getNonNullableType().symbol?.valueDeclaration ===
      this.functor.declaration
    );
  }

  /** The second `instance` of `instance.method.bind(instance)`. */
  private isBinding(instance: ts.Expression): boolean {
    return this.usage.selections.some(({ whole }) => whole === instance.parent);
  }

  private select(instance: ts.Expression, access: ts.PropertyAccessExpression): void {
    const { member } = this.functor;
    if (access.name.text !== member.name.getText())
      return this.block(`${quoted(access)} reaches its state from outside`, access);
    const call = ts.isExpression(access.parent.parent) ? asMethodCall(access.parent.parent) : undefined;
    const isBound =
      call?.name === "bind" &&
      call.receiver === access &&
      call.args.length === 1 &&
      sameSyntax(call.args[0] ?? access, instance);
    if (isBound && !isOnlyCalled(this.context, call.call))
      this.concerns.push(
        caveat(`${quoted(call.call)} will give the same function every time, not a new one`, call.call),
      );
    if (isBound) this.usage.selections.push({ instance, whole: call.call });
    else if (isCalled(access) || (ts.isPropertyDeclaration(member) && !writerOf(access)))
      this.usage.selections.push({ instance, whole: access });
    else this.block(`${quoted(access)} is used other than by a call`, access);
  }
}

function jsDocText(context: FileContext): string {
  const isRead = isTypeChecked(context) && !!(context.file.flags & ts.NodeFlags.JavaScriptFile);
  return isRead ? (context.file.text.match(/\/\*\*[^]*?\*\//g) ?? []).join("\n") : "";
}
