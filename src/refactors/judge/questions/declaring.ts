import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { hasMember, namesakeOf, standInOf, unknownBaseOf } from "../../../analysis/extraction/members";
import { reachOf, topLevelStatementOf } from "../../../analysis/extraction/top-level";
import { identifiersNamed, isNameVisible } from "../../../analysis/names/scope";
import { quoted, within } from "../../../analysis/syntax";
import { loadsThisFile, modulesLoadedBy } from "../../../analysis/timing/load-order";
import { isJavaScript, isTypeChecked, typeOf } from "../../../analysis/types";
import { code } from "../../../data/prose";

/** A variable, function or class member is added. */
export interface Declaration {
  readonly kind: "declare";
  readonly name: string;
  /** The statement or class member beside which it will stand. */
  readonly at: ts.Node;
  readonly isStatic?: boolean;
  /** A member that is `private`, or has a `#` name. */
  readonly isPrivate?: boolean;
  /** The code whose replacement will mention it. */
  readonly usedAt?: ts.Node;
  /** A function declaration or an import, which has its value before any code runs. */
  readonly isHoisted?: boolean;
  readonly isExported?: boolean;
  /** Its type, or its signature with the result, is written out; left out, the question is not asked. */
  readonly isTyped?: boolean;
}

export function* declaringConcerns(context: FileContext, declaration: Declaration): Iterable<Concern> {
  const { at } = declaration;
  const isMember = ts.isClassElement(at) && ts.isClassLike(at.parent);
  yield* isMember ? memberConcerns(context, declaration, at.parent) : variableConcerns(context, declaration);
  if (isInDeclarationFile(context, declaration) && declaration.isTyped === false)
    yield obstacle(`\`isolatedDeclarations\` needs a written type for ${code(declaration.name)}`);
}

function isInDeclarationFile(
  { file, program }: FileContext,
  { at, isExported, isPrivate }: Declaration,
): boolean {
  if (!program.getCompilerOptions().isolatedDeclarations || isJavaScript(file)) return false;
  return ts.isClassElement(at)
    ? !isPrivate
    : !!isExported || (at.parent === file && !ts.isExternalModule(file));
}

function* variableConcerns(
  context: FileContext,
  { name, at, usedAt, isHoisted }: Declaration,
): Iterable<Concern> {
  const { file, checker } = context;
  const outer = checker.resolveName(name, at, ts.SymbolFlags.Value, false);
  const isGlobal = at.parent === file && !ts.isExternalModule(file);
  const hidesGlobal = outer && (isGlobal || within(identifiersNamed(file, name), at.parent).length > 0);
  if (hidesGlobal || isNameVisible(context, name, at)) yield obstacle(`the name ${code(name)} is taken`);
  const user = usedAt && topLevelStatementOf(usedAt);
  if (isHoisted || user?.parent !== at.parent) return;
  const { earliest, isHoistedExport } = reachOf(user);
  if (earliest.pos < at.pos) yield obstacle(`the code can run before ${code(name)} has its value`, earliest);
  if (isHoistedExport && modulesLoadedBy(context, file).some((module) => loadsThisFile(context, module)))
    yield caveat("this file is in a cycle of imports, and nothing may run this code before it has loaded");
}

function* memberConcerns(
  context: FileContext,
  { name, isStatic = false, isPrivate }: Declaration,
  owner: ts.ClassLikeDeclaration,
): Iterable<Concern> {
  const namesake = namesakeOf(context, name);
  if (hasMember(context, owner, name, isStatic)) yield obstacle(`the class has a member ${code(name)}`);
  if (namesake) yield obstacle(`${fileOf(namesake)} has a member ${code(name)}, which may be a subclass's`);
  const base = name.startsWith("#") ? undefined : unknownBaseOf(context, owner);
  if (base) yield caveat(`this assumes that ${quoted(base)} has no member ${code(name)}`);
  if (!isTypeChecked(context)) return;
  if (isPrivate && !ts.isClassDeclaration(owner) && !isJavaScript(context.file))
    yield obstacle("a class expression's private members cannot be named in a declaration file");
  if (isStatic) return;
  if (!name.startsWith("#") && !isJavaScript(context.file) && typeOf(context, owner).getStringIndexType())
    yield obstacle("every member of this class must fit its index signature");
  const standIn = standInOf(context, owner);
  if (standIn) {
    const where = standIn.getSourceFile();
    const text = `${quoted(standIn)} in ${fileOf(where)} may stand in for this class, and a new member would shut it out`;
    yield obstacle(text, where === context.file ? standIn : undefined);
  }
}

function fileOf({ fileName }: ts.SourceFile): string {
  return code(fileName.slice(fileName.lastIndexOf("/") + 1));
}
