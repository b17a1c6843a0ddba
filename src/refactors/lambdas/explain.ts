import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { functionBoundUses } from "../../analysis/syntax/control-flow";
import { capturesOf, capturesToPass } from "../../analysis/extraction/captures";
import { topLevelStatementOf } from "../../analysis/extraction/top-level";
import { outerWritesOf } from "../../analysis/lambdas/outer-writes";
import type { Role } from "../../analysis/lambdas/roles";
import type { Size } from "../../analysis/lambdas/size";
import { isLambda, type Lambda } from "../../analysis/syntax";
import {
  type Assessment,
  con,
  CURRENT,
  type Explanation,
  neutral,
  pro,
  type Remark,
} from "../../data/explanation";
import type { Choice } from "../../data/finding";
import { code, counted } from "../../data/prose";
import {
  bindFamiliarity,
  lineChange,
  linesOf,
  partOf,
  quotedNames,
  statefulPredicate,
} from "../extraction/remarks";
import { typeLabel } from "../print/type-text";
import { LABELS } from "./labels";

interface Facts {
  readonly context: FileContext;
  readonly site: Lambda | ts.Block;
  readonly size: Size;
  readonly reads: readonly ts.Node[];
  readonly state: readonly Remark[];
}

export function explainExtraction(
  context: FileContext,
  site: Lambda | ts.Block,
  role: Role | undefined,
  size: Size,
  choices: readonly Choice[],
): Explanation {
  const captured = capturesToPass(context, capturesOf(context, [site]), site, topLevelStatementOf(site));
  const writes = outerWritesOf(context, site);
  const isWritten = (node: ts.Node): boolean => writes.some((write) => write.getText() === node.getText());
  const reads = [...captured.map(({ name }) => name), ...functionBoundUses(site).slice(0, 1)];
  const isPredicate = role?.kind === "algorithm" && (role.job === "test" || role.job === "compare");
  const written = isPredicate
    ? statefulPredicate(writes)
    : con(`Writes ${quotedNames(writes)}, outside itself`);
  const facts = { context, site, size, reads, state: writes.length > 0 ? [written] : [] };
  const what = !role
    ? "The loop's body"
    : role.kind === "algorithm"
      ? `The lambda handed to ${code(role.name)}`
      : "The lambda";
  const reading = reads.length > 0 ? `reads ${quotedNames(reads)} from around it` : "captures nothing";
  const writing = writes.length > 0 ? `, writes ${quotedNames(writes)}` : "";
  const result = isLambda(site)
    ? context.checker.getSignatureFromDeclaration(site)?.getReturnType()
    : undefined;
  return {
    sentence: `${what} runs ${counted(size.statements, "statement")}, ${reading}${writing}, and has no name.`,
    picture: {
      kind: "flow",
      body: partOf(context, isLambda(site) ? site.body : site, false),
      parameters: isLambda(site) ? site.parameters.map(({ name }) => partOf(context, name)) : [],
      reads: reads.filter((read) => !isWritten(read)).map((read) => partOf(context, read)),
      writes: writes.map((write) => partOf(context, write)),
      ...(result &&
        !(result.flags & ts.TypeFlags.Void) && {
          result: { code: "return", type: typeLabel(context, result) },
        }),
    },
    assessments: {
      [CURRENT]: asItStands(facts),
      ...Object.fromEntries(choices.map((choice) => [choice.id, extracted(facts, choice)])),
    },
  };
}

function asItStands({ site, size, reads, state }: Facts): Assessment {
  return {
    intent: [con(`${counted(size.statements, "statement")} to read before its purpose is clear`)],
    locality: [
      pro("Stands where it is used"),
      con(`Keeps ${counted(linesOf(site), "line")} in the middle of its caller`),
    ],
    change: [
      pro("Can use one more variable with no change of signature"),
      ...(reads.length > 0 ? [con(`Nothing lists what it depends on: ${quotedNames(reads)}`)] : []),
    ],
    testing: [con("Runs only through the code around it")],
    debugging: isLambda(site) ? [con("Has no name in a stack trace")] : [pro("No call to step into")],
    boilerplate: [pro("No name and no signature to write")],
    state,
  };
}

function extracted(facts: Facts, choice: Choice): Assessment {
  const { context, site, reads, state } = facts;
  const handed = reads.filter(ts.isIdentifier);
  const isLocal = choice.id === LABELS.local.id;
  const shared: Assessment = {
    intent: [pro("A name says what it does"), con("The name must be kept true")],
    locality: isLocal
      ? [
          pro("Stays next to its use"),
          con(`The function around it still holds its ${counted(linesOf(site), "line")}`),
        ]
      : [
          pro(`Takes ${counted(linesOf(site) - 1, "line")} out of its caller`),
          con("The reader must jump to see the body"),
        ],
    change: isLocal
      ? [
          pro("Still sees every variable around it"),
          ...(reads.length > 0 ? [con(`Its signature leaves out ${quotedNames(reads)}`)] : []),
        ]
      : [
          ...(handed.length > 0 ? [pro(`The signature lists ${quotedNames(handed)}`)] : []),
          con("One more input means a change in two places"),
        ],
    testing: [
      isLocal
        ? con("Still out of a test's reach")
        : choice.id === LABELS.method.id
          ? con("Private, and needs an instance")
          : pro("Can be called alone, once it is exported"),
    ],
    debugging: [pro("Named in stack traces")],
    boilerplate: [lineChange(context, choice)],
    state,
  };
  if (choice.id === LABELS.factory.id) {
    return {
      ...shared,
      debugging: [con("The closure that it returns has no name")],
      familiarity: [con("A function that returns a function takes a second look")],
      binding: [neutral(`Fixes ${quotedNames(handed)} once, when the closure is made`)],
    };
  }
  if (choice.id !== LABELS.bind.id) return shared;
  return {
    ...shared,
    familiarity: [bindFamiliarity(context)],
    errors: [con("A wrong argument is reported against the overloads of `bind`")],
    binding: [neutral(`Fixes ${quotedNames(handed)} once, when \`bind\` runs`)],
  };
}
