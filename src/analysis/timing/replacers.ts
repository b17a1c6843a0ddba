import { ts } from "ts-morph";
import { type FileContext, memoize } from "../context";
import { writerOf } from "../names/scope";
import { mayBeName, mayHoldMember } from "../project/blind-writes";
import { filesMentioning, isInProject } from "../project/files";
import { type MemberWrite, writesOfMember } from "../project/members";
import { nodesOfKind, unwrap } from "../syntax";
import { membersOf } from "../types";
import { inferredTypeOf } from "../types/compiler";
import { typesOverlap } from "../types/overlap";

/** A write to some member of `holder`: the one that `key` names, or those that `sources` have. */
interface BulkWrite {
  readonly node: ts.Node;
  readonly holder: ts.Expression;
  readonly key?: ts.Expression;
  readonly sources?: readonly ts.Expression[];
}

/** The places in the project that may give the member `name` of an object of type `owner` another value. */
export function replacersOf(context: FileContext, owner: ts.Type, name: string): ts.Node[] {
  const declarations = owner.getProperty(name)?.declarations ?? [];
  const typeAt = (node: ts.Expression): ts.Type => inferredTypeOf(context, unwrap(node));
  const hasMember = (type: ts.Type): boolean =>
    membersOf(context, type).some((each) => each.getProperty(name));
  const reaches = ({ holder, key, sources = [] }: BulkWrite): boolean =>
    hasMember(typeAt(holder)) &&
    (key
      ? membersOf(context, typeAt(key)).some((type) => mayBeName(type, name))
      : sources.some((source) => mayHoldMember(context, typeAt(source), name))) &&
    typesOverlap(context, typeAt(holder), owner);
  // Typing every computed write of the project would cost more than the rest of the analysis.
  const near = new Set([
    context.file,
    ...declarations.map((node) => node.getSourceFile()),
    ...[`"${name}"`, `'${name}'`].flatMap((key) => filesMentioning(context, key)),
  ]);
  // A subclass's field gets its value after the base's constructor has run.
  const isLater = ({ kind, node, holder }: MemberWrite): boolean =>
    kind !== "declaration" ||
    (ts.isClassLike(holder) &&
      !!holder.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword) &&
      !ts.isFunctionLike(node) &&
      !declarations.some((own) => own === node));
  return [
    ...writesOfMember(context, owner, name, isLater),
    ...[...near]
      .filter((file) => isInProject(context, file))
      .flatMap(bulkWritesIn)
      .filter(reaches),
  ].map(({ node }) => node);
}

const bulkWritesIn = memoize((file: ts.SourceFile): BulkWrite[] => {
  const computed = nodesOfKind<ts.ElementAccessExpression>(file, ts.SyntaxKind.ElementAccessExpression)
    .filter((node) => !ts.isLiteralExpression(node.argumentExpression) && writerOf(node))
    .map((node) => ({ node, holder: node.expression, key: node.argumentExpression }));
  const called = nodesOfKind<ts.CallExpression>(file, ts.SyntaxKind.CallExpression).flatMap<BulkWrite>(
    (node) => {
      const [holder, ...sources] = node.arguments;
      const callee = node.expression;
      const name = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
      if (!holder || !ts.isIdentifier(name)) return [];
      if (/^(assign(In)?|extend|merge|mixin|defineProperties|setPrototypeOf)$/.test(name.text))
        return { node, holder, sources };
      const isKeyed =
        /^(defineProperty|spyOn)$/.test(name.text) || (name.text === "set" && sources.length > 1);
      return isKeyed ? { node, holder, key: sources[0] } : [];
    },
  );
  return [...computed, ...called];
});
