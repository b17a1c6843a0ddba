import type { FileContext } from "../../../../analysis/context";
import type { LoopModel } from "../../../../analysis/loops/model";
import type {
  DistinctTerminal,
  HelperTerminal,
  WhileTerminal,
} from "../../../../analysis/loops/model/helpers";
import { pairingOf } from "../../../../analysis/loops/terminals/helpers/pairing";
import { spanOf } from "../../../../analysis/syntax";
import { listed } from "../../../../data/prose";
import { stageScenes, testOf } from "../loop-scenes";
import { type Ending, quote, type Scene } from "../scenes";

/** The last steps of a loop that is an algorithm which JavaScript lacks. */
export function helperScenes(context: FileContext, terminal: HelperTerminal, ending: Ending): Scene[] {
  if ("store" in terminal) {
    const step = { ...ending.into(terminal.target, "collect", "collect"), span: spanOf(terminal.store) };
    const gate = terminal.algorithm === "uniqBy" ? distinctScenes(context, terminal) : [whileScene(terminal)];
    const collect: Scene = { step, say: (them) => `collect ${them.all} in an array` };
    return [...gate, ...stageScenes(context, terminal.locals), ...ending.taking(terminal.value), collect];
  }
  const { algorithm } = terminal;
  if ("record" in terminal) {
    const { notes, record, score } = terminal;
    const [most, noun] = algorithm === "minBy" ? ["least", "a minimum"] : ["greatest", "a maximum"];
    const others = notes.filter((note) => note !== record).map(({ name }) => name);
    const step = ending.into(
      others[0] ?? record.name,
      algorithm,
      "pick",
      `Sees them all and keeps the one with the ${most}`,
    );
    const say: Scene["say"] = (them) =>
      `find the one with the ${most} ${quote(score)} among ${them.all}, for ${listed(others.map(quote))}`;
    return [{ step: { ...step, code: score.getText() }, noun: `${noun} by a score`, say }];
  }
  if (terminal.algorithm === "countBy") {
    const { target, key } = terminal;
    const step = { ...ending.into(target, algorithm, "tally"), code: key.getText() };
    return [{ step, noun: "a count by key", say: (them) => `count ${them.all} by ${quote(key)}` }];
  }
  const when = algorithm === "runningTotals" ? "after" : "before";
  const scan = {
    name: "scan",
    motion: "scan",
    code: terminal.total.name.getText(),
    span: spanOf(terminal.value.parent),
    caption: `Gives the total ${when} each`,
  } as const;
  return [
    ...ending.taking(terminal.value),
    { step: scan, noun: "a running total", say: (them) => `keep a running total of ${them.all}` },
    {
      step: ending.into(terminal.target, "collect", "collect"),
      say: () => `collect the total ${when} each in an array`,
    },
  ];
}

function distinctScenes(context: FileContext, { filter, key }: DistinctTerminal): Scene[] {
  const step = { name: "uniqBy", motion: "distinct", code: key.getText(), span: spanOf(key) } as const;
  return [
    ...stageScenes(context, filter ? [filter] : []),
    {
      step,
      noun: "a removal of duplicates by key",
      say: (them) => `keep the first of ${them.all} with each ${quote(key)}`,
    },
  ];
}

function whileScene({ algorithm, test: stage }: WhileTerminal): Scene {
  const { test, holds } = testOf(stage);
  const takes = algorithm === "takeWhile";
  const caption = holds
    ? undefined
    : `${takes ? "Lets them through" : "Drops them"} until one passes the test`;
  return {
    step: {
      name: algorithm,
      motion: takes ? "take-while" : "drop-while",
      code: test.getText(),
      span: spanOf(stage.condition),
      caption,
    },
    noun: `a ${algorithm}`,
    skips: !takes,
    say: (them) => `${takes ? "take" : "skip"} ${them.all} ${holds ? "while" : "until"} ${quote(test)}`,
  };
}

/** The step that gives each element its partner, where the index is there for nothing else. */
export function pairingScenes(context: FileContext, { source }: LoopModel): Scene[] {
  const { partner, reads: [read] = [] } = pairingOf(context, source) ?? {};
  if (!read) return [];
  const isZip = partner === "other";
  const other = isZip
    ? `its match in ${quote(read.expression)}`
    : `the one ${partner === "next" ? "after" : "before"} it`;
  return [
    {
      step: { name: isZip ? "zip" : "pairs", motion: isZip ? "zip" : "pairs", code: read.getText() },
      noun: isZip ? "a zip" : "a walk over neighbours",
      say: (them) => `pair ${them.each} with ${other}`,
    },
  ];
}
