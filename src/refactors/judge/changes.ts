import type { Concern } from "../../analysis/concern";
import type { BuiltInUse } from "./questions/built-ins";
import type { Declaration } from "./questions/declaring";
import type { Move } from "./questions/moving";
import type { Reordering } from "./questions/reordering";
import type { Replacement } from "./questions/replacing";
import type { Rerun } from "./questions/rerunning";
import type { Retiming } from "./questions/retiming";

/** What a plan does to the program, in terms that name no rule and no algorithm. */
export type Change = Replacement | Move | Reordering | Rerun | Retiming | BuiltInUse | Declaration;

/** A plan's changes, with what the analyses say of the parts that only its kind of plan has. */
export type Inquiry = Iterable<Change | Concern | undefined>;
