import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { quoted } from "../syntax";
import { type Caller, readCaller } from "./callers";
import { contractOf } from "./members";
import type { Producer } from "./producers";
import { MAX_ACCESSES, type References, referencesOf } from "./references";
import { overloadsOf, type Routine, routineOf } from "./routines";
import type { Stream } from "./stream";

/** A stream together with everyone who uses it. */
export interface Api extends Stream {
  /** Every call that is not a plain step of the stream itself. */
  readonly callers: readonly Caller[];
  readonly references: ReadonlyMap<Producer, References>;
  /** Some callbacks are out of sight. */
  readonly isOpen: boolean;
}

export function apiOf(context: FileContext, stream: Stream): Api {
  const internal = new Set<ts.Node>(
    stream.steps.filter(({ role }) => role !== "relay").map(({ call }) => call),
  );
  const references = new Map(
    stream.group.map((producer): [Producer, References] => {
      const found = referencesOf(context, routineOf(producer.fn) ?? producer);
      const calls = found.calls.filter((call) => !internal.has(call));
      return [
        producer,
        { ...found, calls, doubtful: found.doubtful.filter(({ parent }) => !internal.has(parent)) },
      ];
    }),
  );
  const callers = [...references].flatMap(([producer, { calls }]) =>
    calls.map((call) => readCaller(context, stream, producer, call)),
  );
  const isOpen = [...references.values()].some(hasUnseenCallers);
  return { ...stream, callers, references, isOpen };
}

export function hasUnseenCallers({ isOpen, isCrowded, values, doubtful, rivals }: References): boolean {
  return isOpen || isCrowded || values.length + doubtful.length + rivals.length > 0;
}

/** The file and line of a node, for a message. */
export function placeOf(context: FileContext, node: ts.Node): string {
  const file = node.getSourceFile();
  const line = file.getLineAndCharacterOfPosition(node.getStart()).line + 1;
  return file === context.file ? `line ${line}` : `${file.fileName.split("/").at(-1)}:${line}`;
}

/** Says where a concern arises; a node of another file cannot be marked in this one. */
export function located(context: FileContext, concern: Concern): Concern {
  const { node } = concern;
  if (!node) return concern;
  const text = `${concern.text} (${placeOf(context, node)})`;
  return { ...concern, text, node: node.getSourceFile() === context.file ? node : undefined };
}

export function hasFixedDeclaration(routine: Routine): boolean {
  const isDecorated = ts.canHaveDecorators(routine.holder) && ts.getDecorators(routine.holder) !== undefined;
  const hasOverloadTag = ts
    .getJSDocCommentsAndTags(routine.fn)
    .some((doc) => doc.getText().includes("@overload"));
  return isDecorated || hasOverloadTag || overloadsOf(routine).length > 0;
}

/** What stands against giving every producer a new signature. */
export function signatureConcerns(context: FileContext, api: Api): Concern[] {
  return [...api.references].flatMap(([producer, { values, doubtful, rivals, isCrowded, isOpen }]) => {
    const name = quoted(producer.name);
    const contract = contractOf(context, producer);
    const elsewhere = [
      ...rivals.map(({ node }) => obstacle(`another ${name} can stand in for this one`, node)),
      ...values.map((node) =>
        obstacle(`${name} is used as a value, so not all its callers can be seen`, node),
      ),
      ...doubtful.map((node) =>
        obstacle(`the types do not say whether ${quoted(node)} is this ${name}`, node),
      ),
    ];
    return [
      ...(contract
        ? [
            obstacle(
              `${name} must keep the signature that \`${contract.getSymbol()?.name}\` declares`,
              producer.name,
            ),
          ]
        : []),
      ...(hasFixedDeclaration(producer)
        ? [obstacle(`${name} has overloads or decorators that rest on its signature`, producer.name)]
        : []),
      ...(isCrowded
        ? [
            obstacle(
              `other files use a member named ${name} more than ${MAX_ACCESSES} times, too often to check each`,
            ),
          ]
        : []),
      ...elsewhere.slice(0, 1).map((concern) => located(context, concern)),
      ...(isOpen
        ? [
            caveat(
              `${name} can be reached from outside; callers that are not in this project are not updated`,
            ),
          ]
        : []),
    ];
  });
}
