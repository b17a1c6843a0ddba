import path from "node:path";
import { Presets, SingleBar } from "cli-progress";

/** A path as the user would type it from here. */
export function shown(file: string): string {
  return path.relative(".", file).replaceAll(path.sep, "/") || ".";
}

/** Users' code and file names must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, "\uFFFD");
}

/** Standard error: each message once, and a progress bar where a person is watching. */
export class Terminal {
  private readonly said = new Set<string>();
  private bar?: SingleBar;

  warn(message: string): void {
    if (this.said.has(message)) return;
    this.said.add(message);
    const here = path.join(process.cwd(), path.sep).replaceAll(path.sep, "/");
    const clearBar = this.bar ? "\r\x1b[K" : "";
    process.stderr.write(
      `${clearBar}${printable(message.startsWith(here) ? message.slice(here.length) : message)}\n`,
    );
  }

  startProgress(verb: string, total: number): void {
    if (!process.stderr.isTTY || process.env.TERM === "dumb") return;
    const format = `${verb} {bar} {value}/{total} files`;
    this.bar = new SingleBar(
      { format, clearOnComplete: true, linewrap: true, barsize: 30 },
      Presets.shades_classic,
    );
    this.bar.start(total, 0);
  }

  step(files: number): void {
    this.bar?.increment(files);
  }

  endProgress(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}
