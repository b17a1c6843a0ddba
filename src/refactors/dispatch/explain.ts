import type { FileContext } from "../../analysis/context";
import { type Branch, type Chain, labelsOf, nodesOf } from "../../analysis/dispatch/chain";
import { type Assessment, con, CURRENT, type Explanation, neutral, pro } from "../../data/explanation";
import type { Choice } from "../../data/finding";
import type { Part } from "../../data/picture";
import { code, counted } from "../../data/prose";
import { lineChange, partOf } from "../extraction/remarks";
import type { Table } from "./plan/table";
import type { Tabulation } from "./to-table";

function partOfBranch(branch: Branch): Part {
  const nodes = nodesOf(branch);
  const [first = branch.last, last = first] = [nodes[0], nodes.at(-1)];
  const span = { start: first.getStart(), end: last.end };
  return {
    code: nodes.length === 0 ? "nothing" : first.getSourceFile().text.slice(span.start, span.end),
    span,
  };
}

const DOES: Readonly<Record<Table["holds"], string>> = {
  values: "Pick one of %s values",
  functions: "Run one of %s branches",
  "sort keys": "Sort by one of %s keys",
  comparators: "Sort in one of %s orders",
};

export function explainDispatch(
  context: FileContext,
  tabulation: Tabulation,
  choices: readonly Choice[],
): Explanation {
  const { chain, table } = tabulation;
  const { key, branches, fallback } = chain;
  const action = DOES[table?.holds ?? "functions"].replace("%s", String(branches.length));
  return {
    sentence: `${action}, going by ${code(key.getText())}${fallback ? ", with a default for anything else" : ""}.`,
    picture: {
      kind: "dispatch",
      key: partOf(context, key),
      branches: branches.map((branch) => ({
        ...partOfBranch(branch),
        labels: branch.labels.map((label) => label.getText()),
      })),
      ...(fallback && { fallback: partOfBranch(fallback) }),
    },
    assessments: {
      [CURRENT]: asItStands(tabulation),
      ...Object.fromEntries(
        table ? choices.map((choice) => [choice.id, asTable(context, chain, table, choice)]) : [],
      ),
    },
  };
}

function asItStands({ chain, dispatch, table }: Tabulation): Assessment {
  const labels = labelsOf(chain).length;
  const isChecked =
    dispatch?.domain.missing?.length === 0 &&
    (dispatch.exhaustionChecks.length > 0 || (!chain.fallback && dispatch.outcome.kind === "return"));

  return {
    intent: [
      con(
        `${counted(chain.branches.length, "branch", "branches")} to read before it is clear that they are alike`,
      ),
    ],
    change: [
      pro("Any branch can grow a condition, a jump or an `await` of its own"),
      con("A new case is more control flow"),
    ],
    locality: [pro("The cases stand where they are used")],
    debugging: [pro("A breakpoint fits on each branch")],
    exhaustiveness: [
      isChecked
        ? pro("A new member of the union is a compile error here")
        : dispatch?.domain.missing
          ? con("A new member of the union passes unnoticed")
          : neutral("Nothing checks that every key has a branch"),
    ],
    errors: [pro(`The compiler narrows ${code(chain.key.getText(), 30)} in each branch`)],
    cost: [neutral(`Up to ${counted(labels, "comparison")}, and nothing to build`)],
    boilerplate: [
      ...(chain.tests.length > 0
        ? [con(`Repeats ${code(chain.key.getText(), 30)} ${counted(labels, "time")}`)]
        : []),
      ...(table?.mergesSorts ? [con(`Repeats the sort ${counted(chain.branches.length, "time")}`)] : []),
    ],
  };
}

function asTable(context: FileContext, chain: Chain, { holds, home }: Table, choice: Choice): Assessment {
  const entries = counted(labelsOf(chain).length, "entry", "entries");
  const isRecord = choice.id === "record";
  return {
    intent: [
      pro(
        holds === "functions"
          ? "The look-up is plain, and the cases are a list"
          : `The cases are data: a table of ${holds}`,
      ),
    ],
    change: [
      pro("A new case is one more entry, and the keys can be listed"),
      con("Every entry must keep to one shape"),
    ],
    locality: [
      home.isLocal ? pro("The table stands where it is used") : con("The table stands apart from its use"),
    ],
    debugging: [con(holds === "values" ? "No line to stop on for one case" : "One more call to step into")],
    testing: home.isLocal ? [] : [pro("Each entry can be checked alone, once the table is exported")],
    exhaustiveness: [
      isRecord
        ? pro("A new member of the union is a compile error in the table")
        : con("Nothing checks that every key has an entry"),
    ],
    errors: [con(`A look-up does not narrow ${code(chain.key.getText(), 30)}`)],
    misuse: [
      isRecord
        ? con(
            'A key from outside the type, such as `"constructor"`, finds an inherited member, unless the look-up is guarded or the table has no prototype',
          )
        : pro('Finds only its own keys, and tells `1` from `"1"`'),
    ],
    cost: [
      home.isLocal
        ? con(`Builds ${entries} each time that it is reached`)
        : pro(`One look-up; ${entries} are built once`),
    ],
    boilerplate: [lineChange(context, choice)],
  };
}
