import pluralize from "pluralize";
import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import type { Value } from "../../../analysis/loops/model";
import { spanOf, unwrap } from "../../../analysis/syntax";
import { isAny, typeOf } from "../../../analysis/types";
import type { Span } from "../../../data/finding";
import type { Motion, Part, Picture, PipelinePicture, PipelineStep } from "../../../data/picture";
import { code } from "../../../data/prose";

/** What some code does, in words and as a picture. */
export interface Story {
  readonly sentence: string;
  readonly picture: Picture;
  /** What it amounts to, such as "a filter, then a map"; nothing where it is no algorithm. */
  readonly purpose?: string;
}

/** The words for the elements. The first clause of a sentence names them, and later ones point back. */
export interface Them {
  /** "collect ___". */
  readonly all: string;
  /** "keep ___ where". */
  readonly some: string;
  /** "for ___". */
  readonly each: string;
  /** "take `x`___". */
  readonly from: string;
}

/** One step, both as the picture draws it and as the sentence says it. */
export interface Scene {
  readonly step: PipelineStep;
  /** What to call it in "this is a filter, then a map"; nothing for a step that is no algorithm. */
  readonly noun?: string;
  /** Its clause names the elements that are dropped, so the next one speaks of the rest. */
  readonly skips?: boolean;
  say(them: Them): string;
}

/** What the scenes of an ending share. */
export interface Ending {
  /** The map to a value, or nothing where the value is the element itself. */
  taking(value: Value, motion?: "fan-out"): Scene[];
  /** The step that takes the elements in. */
  into(target: ts.Expression, name: string, motion: Motion, caption?: string): PipelineStep;
}

const QUOTE_LENGTH = 48;
const MOST_CLAUSES = 5;

const AGAIN: Them = { all: "them", some: "those", each: "each", from: "" };
const REST: Them = { all: "the rest", some: "those", each: "each of the rest", from: " from the rest" };

export function pipelineStory(
  subject: string,
  source: PipelineStep,
  scenes: readonly Scene[],
  order: Pick<PipelinePicture, "backward" | "eager"> = {},
): Story {
  const picture = { kind: "pipeline", steps: [source, ...scenes.map(({ step }) => step)], ...order } as const;
  return { sentence: sentenceOf(subject, scenes), picture, purpose: purposeOf(scenes) };
}

function sentenceOf(subject: string, scenes: readonly Scene[]): string {
  const [, members, whose] = /^the (\w+) (.+)$/s.exec(subject) ?? [];
  const each = members ? `each ${pluralize.singular(members)} ${whose}` : `each of ${subject}`;
  const first = { all: subject, some: subject, each, from: ` from ${each}` };
  const themAt = (index: number) => (index === 0 ? first : scenes[index - 1]?.skips ? REST : AGAIN);
  // What is to be removed is not kept.
  const isRemoval = scenes.at(-1)?.step.name === "remove";
  const said = scenes.map((scene, index) => scene.say(themAt(index)));
  const clauses = shortened(isRemoval ? said.map((clause) => clause.replace(/^keep /, "pick ")) : said);
  const sentence =
    clauses.length > 1 ? `${clauses.slice(0, -1).join(", ")}, and ${clauses.at(-1)}` : clauses.join("");
  return `${sentence.charAt(0).toUpperCase()}${sentence.slice(1)}.`;
}

/** A sentence can carry only so many steps; the picture shows them all. */
function shortened(clauses: readonly string[]): readonly string[] {
  if (clauses.length <= MOST_CLAUSES) return clauses;
  return [...clauses.slice(0, 2), `pass through ${clauses.length - 3} more steps`, ...clauses.slice(-1)];
}

function purposeOf(scenes: readonly Scene[]): string | undefined {
  if (scenes.at(-1)?.step.motion === "visit") return undefined;
  const nouns = scenes
    .flatMap(({ noun }) => noun ?? [])
    .filter((noun, index, all) => noun !== all[index - 1]);
  if (nouns.length > MOST_CLAUSES - 2) return `a pipeline of ${nouns.length} steps`;
  return nouns.length > 0 ? nouns.join(", then ") : "a copy";
}

/** "the people" where the collection's name is a plural word, else "the elements of `queue`". */
export function subjectOf(collection: ts.Expression, members = "elements"): string {
  const node = unwrap(collection);
  const isWord = ts.isIdentifier(node) && /^(?=.*[aeiou])[a-z]{4,}$/.test(node.text);
  const isPlural = isWord && members === "elements" && pluralize.singular(node.text) !== node.text;
  return isPlural ? `the ${node.text}` : `the ${members} of ${quote(node)}`;
}

export function quote(source: ts.Node | string): string {
  const text = typeof source === "string" ? source : source.getText();
  return code(text.replace(/\/\*\* @type .*?\*\/\s*/g, "").replace(/;$/, ""), QUOTE_LENGTH);
}

export function typeLabel(context: FileContext, type: ts.Type | undefined): string | undefined {
  if (!type || isAny(type)) return undefined;
  const { checker } = context;
  const label = checker.typeToString(
    type.isUnion() && type.aliasSymbol ? type : checker.getBaseTypeOfLiteralType(type),
  );
  // An array that starts empty and untyped has this type until it is read.
  return /^(any|never)\[\]$/.test(label) ? undefined : label;
}

export function typedPart(context: FileContext, node: ts.Node): Required<Pick<Part, "code" | "span">> & Part {
  return { code: node.getText(), type: typeLabel(context, typeOf(context, node)), span: spanOf(node) };
}

export function spanOfAll(nodes: readonly ts.Node[]): Span | undefined {
  const [first, last] = [nodes[0], nodes.at(-1)];
  return first && last && { start: first.getStart(), end: last.end };
}

/** `holds` says whether the elements that pass the test are the ones that go on. */
export function filterScene(test: ts.Node, holds: boolean, span = spanOf(test)): Scene {
  const caption = holds ? undefined : "Drops those that pass the test";
  return {
    step: { name: "filter", motion: "drop", code: test.getText(), span, caption },
    noun: "a filter",
    skips: !holds,
    say: (them) => `${holds ? "keep" : "skip"} ${them.some} where ${quote(test)}`,
  };
}

export function mapScene(part: Part, motion: "change" | "fan-out" = "change"): Scene {
  const name = motion === "change" ? "map" : "flatMap";
  return {
    step: { name, motion, ...part },
    noun: `a ${name}`,
    say: (them) => `take ${motion === "change" ? "" : "all of "}${quote(part.code)}${them.from}`,
  };
}

export function visitScene(name: string, body: readonly ts.Node[], caption?: string): Scene {
  const [only, more] = body;
  const isShort =
    only !== undefined &&
    !more &&
    (ts.isExpression(only) || ts.isExpressionStatement(only) || only.getWidth() <= QUOTE_LENGTH);
  const text = body.map((node) => node.getText()).join(" ");
  return {
    step: { name, motion: "visit", code: text.replace(/;$/, "") || "{}", span: spanOfAll(body), caption },
    say: (them) =>
      `${isShort ? `run ${quote(only)}` : only ? "run the body" : "do nothing"} for ${them.each}`,
  };
}
