import fs from "node:fs";
import { inRoot } from "./paths.mjs";

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const NOTICE_FILE = /^(licen[cs]e|notice|copying|third-?party-?notice)/i;
/** ts-morph carries a copy of the compiler, but not the compiler's licence; the build copies the others in. */
const CARRIED = ["node_modules/typescript", "node_modules/@mdn/browser-compat-data", "node_modules/prettier"];

/**
 * The licences of the packages that went into the bundles.
 * @param {string[]} inputs paths from the root
 */
export function noticesFor(inputs) {
  const folders = new Set([...inputs.flatMap((input) => PACKAGE_FOLDER.exec(input)?.[0] ?? []), ...CARRIED]);
  const notices = [...folders].sort().map(noticeOf);
  return ["No Raw Loops includes the following software.", ...notices].join(`\n\n${"=".repeat(80)}\n\n`);
}

/** @param {string} folder */
function noticeOf(folder) {
  const read = (/** @type {string} */ file) => fs.readFileSync(inRoot(folder, file), "utf8").trim();
  const { name, license } = JSON.parse(read("package.json"));
  const texts = fs.readdirSync(inRoot(folder)).filter((file) => NOTICE_FILE.test(file));
  return [`${name} (${license})`, ...texts.map(read)].join("\n\n");
}
