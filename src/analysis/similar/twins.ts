import { ts } from "ts-morph";
import { addTo } from "../project/files";
import { hasModifier, isLambda, nodesOfKind, walk } from "../syntax";
import { isAssignment } from "../syntax/expressions";
import { differencesOf, type Difference } from "./differences";

const { SyntaxKind } = ts;
const FEWEST_STATEMENTS = 4;
const FEWEST_CHARACTERS = 100;
const MOST_DIFFERENCES = 4;
/** Past this many functions of one outline, each is compared only with the latest families. */
const MOST_FAMILIES = 20;

type Callable = ts.FunctionDeclaration | ts.MethodDeclaration | ts.ArrowFunction | ts.FunctionExpression;

/** A function that has a name. */
export interface Twin {
  readonly fn: Callable;
  readonly body: ts.Block;
  readonly name: ts.MemberName;
  /** The statement or member that declares it. */
  readonly holder: ts.Node;
}

/** Neighbouring functions that are spelled alike but for a few expressions. */
export interface Family {
  readonly twins: readonly [Twin, ...Twin[]];
  readonly differences: readonly Difference[];
}

/** By syntax alone. Only functions with the same head and the same outline of statements are ever compared. */
export function familiesIn(file: ts.SourceFile): Family[] {
  const kinds = [
    SyntaxKind.FunctionDeclaration,
    SyntaxKind.MethodDeclaration,
    SyntaxKind.ArrowFunction,
    SyntaxKind.FunctionExpression,
  ] as const;
  const twins = kinds.flatMap((kind) => nodesOfKind<Callable>(file, kind)).flatMap((fn) => twinOf(fn) ?? []);
  return groups(
    twins.toSorted((a, b) => a.fn.pos - b.fn.pos),
    ({ holder }) => holder.parent,
  )
    .flatMap((group) => groups(group, headOf))
    .flatMap((group) => groups(group, outlineOf))
    .flatMap(familiesAmong);
}

/** The groups of two or more; an item with no key is in none. */
function groups(twins: readonly Twin[], keyOf: (twin: Twin) => unknown): Twin[][] {
  const found = new Map<unknown, Twin[]>();
  for (const twin of twins) addTo(found, keyOf(twin) ?? twin, twin);
  return [...found.values()].filter((group) => group.length > 1);
}

function twinOf(fn: Callable): Twin | undefined {
  const { body, parent } = fn;
  if (!body || !ts.isBlock(body) || body.end - body.pos < FEWEST_CHARACTERS) return undefined;
  if (fn.asteriskToken || fn.typeParameters || (fn.type && ts.isTypePredicateNode(fn.type))) return undefined;
  const named = (name: ts.Node | undefined, holder: ts.Node): Twin | undefined =>
    name && ts.isMemberName(name) ? { fn, body, name, holder } : undefined;
  if (!isLambda(fn)) return named(fn.name, fn);
  if (ts.isVariableDeclaration(parent)) return named(parent.name, parent.parent.parent);
  if (ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent)) return named(parent.name, parent);
  const isAttached = isAssignment(parent) && ts.isPropertyAccessExpression(parent.left);
  return isAttached && ts.isExpressionStatement(parent.parent)
    ? named(parent.left.name, parent.parent)
    : undefined;
}

function headOf({ fn, body, holder }: Twin): string {
  const modifiers = [hasModifier(fn, SyntaxKind.AsyncKeyword), hasModifier(holder, SyntaxKind.StaticKeyword)];
  return [body.statements.length, fn.kind, fn.parameters.length, ...modifiers].join();
}

/** The signature and the kinds of the statements; nothing for a short function, a component or a hook. */
function outlineOf({ fn, body }: Twin): string | undefined {
  const kinds: number[] = [];
  walk(body, (node) => {
    if (ts.isStatement(node) && !ts.isBlock(node)) kinds.push(node.kind);
  });
  const [first] = body.statements;
  const hasDirective = !!first && ts.isExpressionStatement(first) && ts.isStringLiteral(first.expression);
  if (kinds.length < FEWEST_STATEMENTS || hasDirective || /\buse[A-Z]\w*[(<]|<\/|\/>/.test(body.getText()))
    return undefined;
  return [...fn.parameters, fn.type].map((node) => node?.getText().replace(/\s+/g, "")).join() + kinds.join();
}

function familiesAmong(twins: readonly Twin[]): Family[] {
  const families: Family[] = [];
  for (const twin of twins) {
    const latest = families.slice(-MOST_FAMILIES);
    const joined = latest.map((family) => withTwin(family, twin));
    const index = joined.findIndex(Boolean);
    const grown = joined[index];
    if (grown) families[families.length - latest.length + index] = grown;
    else families.push({ twins: [twin], differences: [] });
  }
  return families.filter(({ differences }) => differences.length > 0);
}

function withTwin({ twins }: Family, twin: Twin): Family | undefined {
  const all = [...twins, twin] as const;
  const differences = differencesOf(all.map(({ body }) => body));
  const distinct = new Set(differences?.map((nodes) => nodes.map((node) => node.getText()).join("\0")));
  return differences && distinct.size <= MOST_DIFFERENCES ? { twins: all, differences } : undefined;
}
