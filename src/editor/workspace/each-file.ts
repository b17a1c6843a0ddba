import * as vscode from "vscode";
import { messageOf } from "../messages";
import type { Services } from "../services";

/** A fault that strikes this many files in a row is not about the files. */
const FAULT_LIMIT = 3;

export interface Walk {
  readonly files: readonly string[];
  readonly visited: number;
  readonly faults: number;
  readonly cancelled: boolean;
}

/** Visits the workspace's files under a progress notification that can be cancelled. */
export function walkWithProgress(
  services: Services,
  title: string,
  visit: (path: string) => Promise<void>,
): Thenable<Walk> {
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  return vscode.window.withProgress(options, async (progress, token) => {
    const files = (await untilCancelled(services.engine.listFiles(), token)) ?? [];
    let done = 0;
    return walk(services, files, token, (path) => {
      progress.report({ message: `${++done} of ${files.length} files`, increment: 100 / files.length });
      return visit(path);
    });
  });
}

/** One file at a time, so that a request for the document being edited never waits behind many. */
export async function walk(
  services: Services,
  files: readonly string[],
  token: vscode.CancellationToken,
  visit: (path: string) => Promise<void>,
): Promise<Walk> {
  let [visited, faults, faultsInARow] = [0, 0, 0];
  for (const path of files) {
    if (token.isCancellationRequested) break;
    try {
      await untilCancelled(visit(path), token);
      faultsInARow = 0;
    } catch (error) {
      services.log(`Could not analyse ${path}: ${messageOf(error)}`);
      faults++;
      if (++faultsInARow === FAULT_LIMIT) throw error;
    }
    visited++;
  }
  return { files, visited, faults, cancelled: token.isCancellationRequested };
}

/** Loading a project cannot be interrupted, but the user need not wait for it. */
function untilCancelled<Result>(
  work: Promise<Result>,
  token: vscode.CancellationToken,
): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const listener = token.onCancellationRequested(() => resolve(undefined));
    work.then(resolve, reject).finally(() => listener.dispose());
  });
}
