import pluralize from "pluralize";
import { ts } from "ts-morph";
import { ownerTypeOf } from "../../../analysis/callbacks/members";
import { isMember, type Routine } from "../../../analysis/callbacks/routines";
import { wordsNamed } from "../../../analysis/callbacks/words";
import type { FileContext } from "../../../analysis/context";
import { projectFiles } from "../../../analysis/project/files";
import { camelCase, wordsOf } from "../../print/names";

const VERBS =
  /^(for|each|every|visit|walk|traverse|iterate|iter|scan|process|collect|gather|emit|add|append|push|fill|generate|get|find|list|all|default|exports)$/i;

/** What a name says besides its verb: `forEachBook` is about `book`. */
function subjectOf({ name }: Routine): string[] {
  const words = wordsOf(name.getText());
  const first = words.findIndex((word) => !VERBS.test(word));
  return first === -1 ? [] : words.slice(first);
}

/** `forEachBook` gives `iterateBooks`, and `eachActive`, which hands over a person, `iterateActivePeople`. */
export function generatorName(
  context: FileContext,
  routine: Routine,
  value: string | undefined,
  taken: readonly string[],
): string {
  const subject = subjectOf(routine);
  const last = subject.at(-1)?.toLowerCase() ?? "";
  const hint =
    wordsOf(value ?? "")
      .at(-1)
      ?.toLowerCase() ?? "";
  const element = hint.length > 1 && !/^(one|it|el)$/.test(hint) ? hint : "value";
  const isVague = /^(value|item|element)$/.test(element);
  const isCounted = isVague && /each/i.test(routine.name.getText());
  const isNamed = last !== "" && (last === element || pluralize.singular(last) !== last || isCounted);
  const words = isNamed ? [...subject.slice(0, -1), pluralize(last)] : [...subject, pluralize(element)];
  return unusedName(context, routine, ["iterate", ...words], taken);
}

/** `forEach` and `eachLine` are the wrong names for a function that takes no callback. */
export function promisesCallback({ name }: Routine): boolean {
  const words = wordsOf(name.getText()).map((word) => word.toLowerCase());
  return words.slice(0, words[0] === "for" ? 2 : 1).includes("each");
}

/** `books` and `iterateBooks` give `forEachBook`. */
export function callbackName(context: FileContext, routine: Routine): string {
  const subject = ts.isComputedPropertyName(routine.name) ? [] : subjectOf(routine);
  const words = subject.map((word, index) =>
    index === subject.length - 1 ? pluralize.singular(word) : word,
  );
  return unusedName(context, routine, ["for", "each", ...words], []);
}

/** A member or a global must be new to the whole project: a subclass or another script may have the name. */
function unusedName(
  context: FileContext,
  routine: Routine,
  words: readonly string[],
  taken: readonly string[],
): string {
  const own = routine.name.getText();
  const prefix = /^[#_]/.exec(own)?.[0] ?? "";
  const stem = prefix + (/[a-z]_[a-z]/.test(own) ? words.join("_").toLowerCase() : camelCase(words));
  const owner = isMember(routine) ? ownerTypeOf(context, routine) : undefined;
  const files = owner || !ts.isExternalModule(context.file) ? projectFiles(context) : [context.file];
  const declares = ({ parent }: ts.Node): boolean => !owner || ts.isClassElement(parent);
  const isFree = (name: string): boolean =>
    !taken.includes(name) &&
    !owner?.getProperty(name) &&
    !files.some((file) => wordsNamed(file, name).some(declares));
  let name = stem;
  for (let number = 2; !isFree(name); number++) name = stem + number;
  return name;
}
