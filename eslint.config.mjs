import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

const layer = (name) => `**/${name}/**`;
const OUTER = [layer("editor"), layer("webview"), layer("cli"), "vscode"];
const COMPILER = [layer("analysis"), layer("refactors"), "ts-morph"];

const REFACTORS = [...OUTER, layer("engine"), "node:fs", "node:fs/*"];
const CONCERNS = "**/analysis/concern";
const PLANS_AND_PRINTERS = ["plan", "print", "rate", "algorithms"].flatMap((step) => [
  `src/refactors/**/${step}/**`,
  `src/refactors/**/${step}*.ts`,
]);

/** What each layer may not import; docs/architecture.md gives the reasons. */
const FORBIDDEN = [
  [["src/data/**"], [...OUTER, ...COMPILER, layer("engine"), "node:*"]],
  [["src/analysis/**"], [...OUTER, layer("engine"), layer("refactors"), "node:*"]],
  [["src/refactors/**"], [...REFACTORS, CONCERNS]],
  [["src/refactors/judge/**", "src/refactors/verdict.ts"], REFACTORS],
  [
    PLANS_AND_PRINTERS,
    [...REFACTORS, CONCERNS, "**/judge", layer("judge")],
    [{ group: ["**/verdict"], allowImportNames: ["Label"] }],
  ],
  [["src/engine/**"], OUTER],
  [["src/engine/client/**"], [...OUTER, ...COMPILER, "../*", "!../..", "!../../data"]],
  [
    ["src/extension.ts", "src/editor/**"],
    [...COMPILER, layer("cli"), layer("webview"), "**/engine/*", "!**/engine/client"],
  ],
  [["src/webview/**"], [...COMPILER, layer("engine"), layer("editor"), layer("cli"), "vscode", "node:*"]],
  [["src/cli/**"], [...COMPILER, layer("editor"), layer("webview"), "vscode"]],
];

export default tseslint.config(
  { ignores: ["dist", ".cache", ".vscode-test", "examples", "test/fixtures"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error" } },
  {
    files: ["src/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/no-non-null-assertion": "error",
    },
  },
  ...FORBIDDEN.map(([files, group, more = []]) => ({
    files,
    rules: {
      "no-restricted-imports": [
        "error",
        {
          paths: [{ name: "typescript", message: "Take `ts` from ts-morph, so that there is one compiler." }],
          patterns: [{ group, message: "This import crosses a layer; see docs/architecture.md." }, ...more],
        },
      ],
    },
  })),
);
