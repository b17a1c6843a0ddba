import fs from "node:fs";
import path from "node:path";
import { sideOf } from "./fixtures";

const DOCS = path.join(__dirname, "../../docs");

/**
 * The examples of the manual. Each is a heading, a `diff` block, and a comment that readers do not see:
 *
 *     <!-- example {"choice": "map", "safety": "safe", "lib": "es2023", "ext": "ts"}
 *     console.log(names(users));
 *     -->
 *
 * The comment's code is appended to both sides, so that the example can be run.
 */
export function catalogue() {
  return fs
    .readdirSync(DOCS, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".md"))
    .flatMap((file) => fs.readFileSync(path.join(DOCS, file), "utf8").split(/^#+ /m))
    .flatMap((section) =>
      [...section.matchAll(/```diff\n([^]*?)```\s*<!-- example (\{.*\})\n([^]*?)-->/g)].map(
        ([, diff, json, driver]) => {
          const without = (sign) => sideOf(diff, sign) + driver;
          return {
            name: section.split("\n")[0],
            safety: "safe",
            ...JSON.parse(json),
            before: without("+"),
            after: without("-"),
          };
        },
      ),
    );
}
