import * as vscode from "vscode";
import type { WorkspaceRoot } from "../data/engine-api";
import { RULE_NAMES } from "../data/rules";
import { DEFAULT_LAMBDA_LIMITS, type Settings } from "../data/settings";
import { SECTION } from "./names";

export function readRoots(): WorkspaceRoot[] {
  return (vscode.workspace.workspaceFolders ?? [])
    .filter((folder) => folder.uri.scheme === "file")
    .map((folder) => ({ path: folder.uri.fsPath, settings: readSettings(folder) }));
}

/** Only what the user has set, so that the manifest's defaults do not hide a config file. */
export function readSettings(folder?: vscode.WorkspaceFolder): Settings {
  const configuration = vscode.workspace.getConfiguration(SECTION, folder ?? null);
  const userValue = <Value>(name: string): Value | undefined => {
    const values = configuration.inspect<Value>(name);
    return values?.workspaceFolderValue ?? values?.workspaceValue ?? values?.globalValue;
  };
  const group = (prefix: string, names: readonly string[]): object =>
    Object.fromEntries(
      names.map((name) => [name, userValue(`${prefix}.${name}`)]).filter(([, value]) => value !== undefined),
    );
  const exclude = userValue<string[]>("exclude");
  return {
    rules: group("rules", RULE_NAMES),
    longLambda: group("longLambda", Object.keys(DEFAULT_LAMBDA_LIMITS)),
    ...(exclude !== undefined && { exclude }),
  };
}
