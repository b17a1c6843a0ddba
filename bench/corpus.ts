import { parseArgs } from "node:util";
import { printBulkFix } from "./corpus/bulk-fix";
import { checkChoices, showFindings } from "./corpus/choices";
import { printFormatting } from "./corpus/formatting";
import { otherSample, sampleOf } from "./corpus/samples";
import { printShares } from "./corpus/shares";
import type { Located } from "./support/cli";
import { CORPUS } from "./support/packages";

const HELP = `npm run corpus -- [part]... [options]
npm run corpus -- OTHER... [--show] [options]

OTHER is a folder, or a package as NAME@VERSION:FOLDER. It takes the corpus's place, for the shares or --show.

Parts (the default is --shares, --fix and --format):
  --shares        The share of loops with a choice, and the commonest refusals.
  --fix           Fix a scratch copy; compile it, fix it again, and build with the rewritten webpack.
  --format        Format a scratch copy with Prettier, fix it, and count the changed files that then fail.
  --choices       Type-check every offered choice on its own.
  --show          Print findings as diffs.

Options:
  --package NAME  Only this package; may be repeated.
  --rule RULE     For --choices and --show: only this rule; may be repeated.
  --reasons N     For --shares: how many refusal reasons to list (15).
  --keep          For --fix and --format: keep the scratch copies.
  --quick         For --choices: try a file's choices together where they do not overlap.
  --level LEVEL   For --show: only information, hint, warning, on-request or refused.
  --grep TEXT     For --show: only where the path, message, a choice's id or a refusal has this text.
  --every         For --show: every choice and refusal, not only the first choice.`;

const flag = { type: "boolean", default: false } as const;
const list = { type: "string", multiple: true } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    ...{
      shares: flag,
      fix: flag,
      format: flag,
      choices: flag,
      show: flag,
      keep: flag,
      quick: flag,
      every: flag,
      help: flag,
    },
    ...{ package: list, rule: list, level: { type: "string" }, grep: { type: "string", default: "" } },
    reasons: { type: "string", default: "15" },
  },
});

function isShown({ file, message, severity, onRequest, choices, refusals }: Located): boolean {
  const level = choices.length === 0 ? "refused" : onRequest ? "on-request" : severity;
  const texts = [file, message, ...choices.map(({ id }) => id), ...refusals.map(({ reason }) => reason)];
  return (values.level ?? level) === level && texts.some((text) => text.includes(values.grep));
}

async function main(): Promise<boolean> {
  const packages = CORPUS.filter(({ name }) => values.package?.includes(name) ?? true);
  if (values.help || packages.length === 0) {
    console.log(`${HELP}\n\nPackages: ${CORPUS.map(({ name }) => name).join(", ")}`);
    return values.help;
  }
  const { rule: rules = [], quick } = values;
  const isOther = positionals.length > 0;
  if (isOther && (values.fix || values.format || values.choices)) {
    console.error("--fix, --format and --choices run only on the corpus.");
    return false;
  }
  const samples = isOther ? positionals.map(otherSample) : packages.map(sampleOf);
  const hasGoals = !isOther && packages.length === CORPUS.length;
  const byDefault = !(values.shares || values.fix || values.format || values.choices || values.show);
  if (values.show)
    samples.forEach((sample) => showFindings(sample, rules, { keep: isShown, everyChoice: values.every }));
  return [
    !(values.shares || byDefault) || printShares(samples, Number(values.reasons)) || !hasGoals,
    !(values.fix || (byDefault && !isOther)) || (await printBulkFix(packages, values.keep)),
    !(values.format || (byDefault && !isOther)) || (await printFormatting(packages, values.keep)),
    !values.choices ||
      packages.map((pinned) => checkChoices(pinned, rules, quick)).every((broken) => broken === 0),
  ].every(Boolean);
}

main().then(
  (isWell) => (process.exitCode = isWell ? 0 : 1),
  (error: Error) => {
    console.error(error.message);
    process.exitCode = 2;
  },
);
