import type { ts } from "ts-morph";
import type { Accumulator } from "../../../analysis/loops/accumulator";
import type { LoopModel, Step } from "../../../analysis/loops/model";
import type { Remains } from "../../../analysis/loops/slices";
import type { NewGenerator } from "./generator";
import type { Provision } from "./provision";
import type { Chain, Parameter, Spelling, Term } from "./terms";

/** One way to write a loop, as plain data. The judge, the rating and the printer all read it. */
export interface Plan {
  readonly id: string;
  readonly title: string;
  readonly algorithms: readonly string[];
  readonly model: LoopModel;
  readonly statements: readonly Statement[];
  /** What changes in any of the user's code that the plan holds, such as `items[i]` to `item`. */
  readonly renames: readonly Rename[];
  /** Variables before the loop that the new code does without. */
  readonly needless?: readonly ts.VariableDeclaration[];
  readonly provisions?: readonly Provision[];
  readonly generator?: NewGenerator;
  readonly split?: Split;
  /** Why the loop cannot be written this way; the statements may then be missing. */
  readonly misfits: readonly Misfit[];
}

/** The plan's statements are those of several jobs. */
export interface Split {
  readonly jobs: readonly Plan[];
  /** The statement of the body that each job comes from. */
  readonly origins: readonly Step[];
  /** Set where the loop stays, after them. */
  readonly rest?: Remains;
}

export interface Rename {
  readonly node: ts.Node;
  readonly to: string | Term;
}

export interface Misfit {
  readonly reason: string;
  readonly node?: ts.Node;
}

export type Statement = Declare | Unpack | Return | Update | Constant | Run | If | Each;

/** The value takes the place of the accumulator's first value. */
export interface Declare {
  readonly kind: "declare";
  readonly accumulator: Accumulator;
  readonly type?: Spelling;
  readonly value: Term;
}

/** One value gives several accumulators theirs. */
export interface Unpack {
  readonly kind: "unpack";
  readonly as: "list" | "record";
  readonly accumulators: readonly Accumulator[];
  readonly type?: Spelling;
  readonly value: Term;
}

export interface Return {
  readonly kind: "return";
  readonly value: Term;
  /** The variable that was made only to be returned. */
  readonly accumulator?: Accumulator;
  /** The `return` after the loop. */
  readonly replaces?: ts.ReturnStatement;
}

/** A variable or property that was not made for the loop changes once, and not on each round. */
export interface Update {
  readonly kind: "update";
  readonly target: ts.Expression;
  readonly by: "=" | "+=" | "push" | "call";
  /** For a `call`: the function that is handed the target and the value. */
  readonly callee?: string;
  readonly value: Term;
  /** The statement before the loop that emptied it. */
  readonly replaces?: ts.Statement;
}

export interface Constant {
  readonly kind: "constant";
  readonly name: string;
  readonly value: Term;
}

export interface Run {
  readonly kind: "run";
  readonly value: Term;
}

/** What the loop did at a match, now after the search. */
export interface If {
  readonly kind: "if";
  readonly value: Term;
  /** A name for the test, should it need lines of its own. */
  readonly spareName?: string;
  /** A declaration that opens the block. */
  readonly prologue?: Spelling;
  readonly outcome: readonly Step[];
  /** In place of the plan's. */
  readonly renames: readonly Rename[];
  /** Where the outcome uses the element, if the search hands it over. */
  readonly match?: { readonly mentions: readonly ts.Expression[]; readonly isWhole: boolean };
}

/** The body stays where it is, under a new header. */
export interface Each {
  readonly kind: "each";
  readonly as: "for-of" | "forEach" | "Promise.all";
  readonly value: Chain;
  readonly parameters: readonly Parameter[];
  readonly keyword?: string;
  /** The function that stands for the whole body. */
  readonly callback?: Term;
}

export function accumulatorsIn(statement: Statement): readonly Accumulator[] {
  if (statement.kind === "unpack") return statement.accumulators;
  return "accumulator" in statement && statement.accumulator ? [statement.accumulator] : [];
}

/** The code that a plan takes the place of. */
export interface Extent {
  readonly first: ts.Statement;
  readonly last: ts.Statement;
  /** Declarations further up that go away too. */
  readonly declarations: readonly ts.VariableDeclaration[];
}

export function extentOf({ model, statements, needless = [] }: Plan): Extent {
  const accumulators = statements.flatMap(accumulatorsIn);
  const { statement: loop } = model.source;
  return {
    first:
      accumulators.find(({ reset }) => reset)?.reset ??
      statements.find((statement) => statement.kind === "update")?.replaces ??
      loop,
    last: statements.find((statement) => statement.kind === "return")?.replaces ?? loop,
    declarations: [
      ...needless,
      ...accumulators.flatMap(({ reset, declaration }) => (reset ? [] : [declaration])),
    ],
  };
}
