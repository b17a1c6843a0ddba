import { ts } from "ts-morph";
import { projectFilesOf, wordsNamed } from "../callbacks/words";
import { type FileContext, memoize } from "../context";
import { writerOf } from "../names/scope";
import { typesOverlap } from "../objects/aliasing";
import { isAccess, nodesOfKind, unwrap } from "../syntax";
import { isAny, membersOf, typeOf } from "../types";

/** A write to some member of `owner`: the one that `key` names, or those that `sources` have. */
interface BulkWrite {
  readonly node: ts.Node;
  readonly owner: ts.Expression;
  readonly key?: ts.Expression;
  readonly sources?: readonly ts.Expression[];
}

/** The places in the project that may give the member `name` of an object of type `owner` another value. */
export function replacersOf(context: FileContext, owner: ts.Type, name: string): ts.Node[] {
  const homes = (owner.getProperty(name)?.declarations ?? []).map((node) => node.getSourceFile());
  const typeAt = (node: ts.Expression): ts.Type => typeOf(context, unwrap(node));
  const hasMember = (type: ts.Type): boolean =>
    membersOf(context, type).some((each) => each.getProperty(name));
  const isOwner = (node: ts.Expression): boolean =>
    hasMember(typeAt(node)) && typesOverlap(context, typeAt(node), owner);
  const mayBeName = (type: ts.Type): boolean =>
    type.isStringLiteral() ? type.value === name : !(type.flags & ts.TypeFlags.NumberLike);
  const mayHold = (type: ts.Type): boolean => isAny(type) || hasMember(type) || !!type.getStringIndexType();
  const reaches = ({ owner, key, sources = [] }: BulkWrite): boolean =>
    (key ? membersOf(context, typeAt(key)).some(mayBeName) : sources.map(typeAt).some(mayHold)) &&
    isOwner(owner);
  return projectFilesOf(context.program).flatMap((file) => {
    const words = wordsNamed(file, name);
    const named = words.filter((word) => {
      const target = writtenOwnerOf(word);
      return !!target && (isAny(typeAt(target)) || isOwner(target));
    });
    // Typing every computed write of the project would cost more than the rest of the analysis.
    const isNamed = words.length > 0 || [`"${name}"`, `'${name}'`].some((key) => file.text.includes(key));
    const isNear = isNamed || file === context.file || homes.includes(file);
    const bulk = isNear ? bulkWritesIn(file).filter(reaches) : [];
    return [...named.map(({ parent }) => parent), ...bulk.map(({ node }) => node)];
  });
}

/** The `api` of `api.get = fake` and of `spyOn(api, "get")`. */
function writtenOwnerOf(word: ts.Node): ts.Expression | undefined {
  const { parent } = word;
  if (isAccess(parent)) return parent.expression !== word && writerOf(parent) ? parent.expression : undefined;
  const isKey = ts.isStringLiteral(word) && ts.isCallExpression(parent) && parent.arguments[1] === word;
  return isKey && !/\b(has|get)\w*(\.call)?$/.test(parent.expression.getText())
    ? parent.arguments[0]
    : undefined;
}

const bulkWritesIn = memoize((file: ts.SourceFile): BulkWrite[] => {
  const computed = nodesOfKind<ts.ElementAccessExpression>(file, ts.SyntaxKind.ElementAccessExpression)
    .filter((node) => !ts.isLiteralExpression(node.argumentExpression) && writerOf(node))
    .map((node) => ({ node, owner: node.expression, key: node.argumentExpression }));
  const called = nodesOfKind<ts.CallExpression>(file, ts.SyntaxKind.CallExpression).flatMap<BulkWrite>(
    (node) => {
      const [owner, ...sources] = node.arguments;
      const callee = node.expression;
      const name = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
      if (!owner || !ts.isIdentifier(name)) return [];
      if (/^(assign(In)?|extend|merge|mixin|defineProperties|setPrototypeOf)$/.test(name.text))
        return { node, owner, sources };
      const isKeyed =
        /^(defineProperty|spyOn)$/.test(name.text) || (name.text === "set" && sources.length > 1);
      return isKeyed ? { node, owner, key: sources[0] } : [];
    },
  );
  return [...computed, ...called];
});
