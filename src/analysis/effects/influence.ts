import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { isVisibleOutside, occurrencesOf, originOf, writesOf } from "../names/scope";
import { isSameObject, spellingsOf } from "../objects/aliasing";
import { isUnshared } from "../objects/freshness";
import { isInFile, isInProject } from "../project/files";
import { keyOf } from "../project/members";
import { type Access, contains, enclosingFunction, isAccess } from "../syntax";
import { rootOf } from "../syntax/expressions";
import { isAny, isBuiltIn, isPrimitive, memberOf, typeOf } from "../types";
import { collectionOf, elementTypeOf, isPlainCollection } from "../types/collections";
import { typesOverlap } from "../types/overlap";
import { cited, type Effects, type Mutation, type UnreadCall } from "./record";

/** How running `writer` may change what `reader` finds. */
export function influence(context: FileContext, writer: Effects, reader: Effects): Concern | undefined {
  const read = new Set(reader.readsVariables.map((name) => originOf(context, name)));
  const assigned = writer.assigns.find((name) => read.has(originOf(context, name)));
  if (assigned)
    return obstacle(`${cited(writer, assigned)} changes from one element to the next`, assigned.parent);
  const reads = writer.mutations.length > 0 ? readsOf(reader) : [];
  for (const mutation of writer.mutations) {
    const visible = reads.filter((each) => mayBeSeenBy(context, mutation, each));
    const certain = visible.find((each) => isSeenBy(context, mutation, each));
    const { node } = mutation;
    if (certain)
      return obstacle(
        `${cited(writer, node)} changes what ${cited(reader, certain.node)} gives for later elements`,
        node,
      );
    const [seen] = visible;
    if (seen)
      return caveat(
        `this assumes that ${cited(writer, node)} does not change ${cited(reader, seen.node)}`,
        node,
      );
  }
  const call = writer.unread.find((each) => mayChangeAnything(context, each)) ?? writer.unread[0];
  if (!call) return undefined;
  const exposed = mayChangeAnything(context, call)
    ? (reader.readsObjects[0] ?? reader.readsVariables.find((name) => isAssignedElsewhere(context, name)))
    : [...reader.readsObjects, ...reader.readsVariables].find((node) => isForeignState(context, node));
  return (
    exposed &&
    caveat(
      `this assumes that ${cited(writer, call.node)} does not change ${cited(reader, exposed)}`,
      call.node,
    )
  );
}

/** Another function can assign the variable, so a call that cannot be read may change it. */
export function isAssignedElsewhere(context: FileContext, name: ts.Identifier): boolean {
  const declaration = originOf(context, name);
  if (!declaration || isVisibleOutside(context, declaration)) return true;
  const home = enclosingFunction(declaration);
  const homes = writesOf(context, name).map(enclosingFunction);
  return homes.some((other) => other !== home) || (homes.length > 0 && enclosingFunction(name) !== home);
}

/** Code with no source changes only what it is handed, and a primitive cannot be changed. */
function mayChangeAnything(context: FileContext, { isValue, handed }: UnreadCall): boolean {
  return isValue || handed.some((value) => !isPrimitive(context, typeOf(context, value)));
}

/** It belongs to code with no source, which may change it without being handed it. */
function isForeignState(context: FileContext, read: ts.Node): boolean {
  if (!ts.isExpression(read)) return false;
  if (isAccess(read) && isLive(context, read)) return true;
  return spellingsOf(context, rootOf(read)).some((spelling) => {
    const root = rootOf(spelling);
    const origin = ts.isIdentifier(root) ? originOf(context, root) : undefined;
    return (
      ts.isIdentifier(root) &&
      (!origin || !isInProject(context, origin) || !!ts.findAncestor(origin, ts.isImportDeclaration))
    );
  });
}

interface Read {
  readonly node: ts.Node;
  /** The object that is looked into, where it is spelled out. */
  readonly owner?: ts.Expression;
  /** The properties that are read, or what else of it. */
  readonly of: readonly string[] | "elements" | "everything";
}

function readsOf({ readsObjects, readsWhole, readsElements }: Effects): Read[] {
  const opened = (node: ts.Node): ts.Expression | undefined =>
    ts.isExpression(node)
      ? node
      : ts.isVariableDeclaration(node.parent)
        ? node.parent.initializer
        : undefined;
  const isOpened = new Set([...readsWhole, ...readsElements]);
  return [
    ...readsObjects.flatMap((node): Read[] => {
      if (isAccess(node)) return [{ node, owner: node.expression, of: listOf(keyOf(node)) ?? "everything" }];
      if (isOpened.has(node)) return [];
      const names =
        ts.isObjectBindingPattern(node) &&
        node.elements.map((each) => (each.propertyName ?? each.name).getText());
      return [{ node, owner: opened(node), of: names || "everything" }];
    }),
    ...readsWhole.map((node): Read => ({ node, owner: opened(node), of: "everything" })),
    ...readsElements.map((node): Read => ({ node, owner: opened(node), of: "elements" })),
  ];
}

function listOf(name: string | undefined): string[] | undefined {
  return name === undefined ? undefined : [name];
}

function mayBeSeenBy(context: FileContext, { subject, member, node }: Mutation, read: Read): boolean {
  const written = member && keyOf(member);
  const isCollection = isPlainCollection(collectionOf(context, subject));
  if (member && written !== undefined && !isCollection && read.of !== "everything") {
    const isListed = read.of === "elements" ? /^(length|\d+)$/.test(written) : read.of.includes(written);
    if (isListed) return true;
    if (written !== "length") return areSiblings(context, member, read);
  }
  const isNamed =
    typeof read.of !== "string" &&
    !read.of.some((name) => /^(length|size|\d+)$/.test(name) || name === written);
  if (isCollection && isNamed && !(ts.isCallExpression(node) && node.arguments.includes(subject)))
    return false;
  if (read.owner && read.of !== "everything" && areUnlike(context, subject, read.owner)) return false;
  const root = rootOf(subject);
  if (!ts.isIdentifier(root) || !isInFile(context, root) || !isUnshared(context, subject, node)) return true;
  return !ts.isExpression(read.node) || occurrencesOf(context, root).some((use) => contains(read.node, use));
}

/** Two standard collections that cannot be one: a Set and an array, or an array of numbers and one of objects. */
function areUnlike(context: FileContext, a: ts.Expression, b: ts.Expression): boolean {
  const [ours, theirs] = [collectionOf(context, a), collectionOf(context, b)];
  if (![ours, theirs].every((each) => isPlainCollection(each) && each.kind !== "view")) return false;
  if (ours.kind !== theirs.kind) return true;
  // Two typed arrays may be views of one buffer.
  if (ours.kind !== "array") return false;
  const elements = [ours, theirs].map(({ type }) => elementTypeOf(context, type));
  return (
    elements.some((element) => element && isPrimitive(context, element)) &&
    !typesOverlap(context, ours.type, theirs.type)
  );
}

/** A URL's `href` follows its `pathname`, and an element's `offsetTop` another's `className`. */
function areSiblings(context: FileContext, written: Access, { node, owner }: Read): boolean {
  const type = typeOf(context, written.expression);
  if (isAny(type)) return !!owner && isSameObject(context, rootOf(owner), rootOf(written));
  return (
    isLive(context, written) &&
    (!isAccess(node) || isLive(context, node) || isAny(typeOf(context, node.expression)))
  );
}

/** A property of the platform or of a library's class, which may be worked out from others. */
export function isLive(context: FileContext, access: Access): boolean {
  if (isPlainCollection(collectionOf(context, access.expression))) return false;
  const declarations =
    (memberOf(context, access) ?? typeOf(context, access.expression).getSymbol())?.declarations ?? [];
  return declarations.some(
    (node) =>
      !isInProject(context, node) &&
      !ts.isMappedTypeNode(node) &&
      (isBuiltIn(context, node) ||
        ts.isClassLike(node.parent) ||
        node.getSourceFile().fileName.includes("/@types/node/")),
  );
}

/** The read is of the very object that changes, or of a property of that name. */
function isSeenBy(context: FileContext, { subject, member }: Mutation, { node, owner, of }: Read): boolean {
  const written = member && keyOf(member);
  const isSame = !!owner && isSameObject(context, owner, subject);
  if (written === undefined || typeof of === "string") return isSame;
  const isNear = member?.getSourceFile() === node.getSourceFile();
  return of.includes(written) ? isSame || isNear : isSame && !!member && isLive(context, member);
}
