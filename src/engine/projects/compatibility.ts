// The build replaces this module with its values, so that MDN's data is not shipped whole.
import data, { type BrowserName, type Identifier, type SupportStatement } from "@mdn/browser-compat-data";

/** Browserslist's names for the runtimes that the data covers. */
const BROWSERS: Readonly<Record<string, BrowserName>> = {
  ie: "ie",
  safari: "safari",
  ios_saf: "safari_ios",
  chrome: "chrome",
  firefox: "firefox",
  edge: "edge",
  opera: "opera",
  samsung: "samsunginternet_android",
  android: "webview_android",
  and_chr: "chrome_android",
  and_ff: "firefox_android",
  op_mob: "opera_android",
  node: "nodejs",
};

export const RUNTIMES = Object.entries(BROWSERS).map(([id, browser]) => ({
  id,
  name: data.browsers[browser].name,
}));

const { builtins = {}, statements = {}, operators = {} } = data.javascript;
const FEATURES = [
  ...featuresIn("builtins", builtins).flatMap((owner) => [owner, ...featuresIn(...owner)]),
  ...featuresIn("statements", statements),
  ...featuresIn("operators", operators),
];

/** For each feature, the release of each of `RUNTIMES` that brought it, or an empty string. */
export const FIRST_RELEASES: Readonly<Partial<Record<string, string[]>>> = Object.fromEntries(
  FEATURES.map(([path, { __compat }]) => [
    path,
    Object.values(BROWSERS).map((browser) => firstRelease(browser, __compat?.support[browser])),
  ]),
);

function featuresIn(path: string, parent: Identifier): [string, Identifier][] {
  return Object.entries(parent).flatMap(([name, feature]) =>
    name === "__compat" ? [] : [[`${path}.${name}`, feature as Identifier]],
  );
}

function firstRelease(browser: BrowserName, support: SupportStatement | undefined): string {
  const lasting = [support ?? []]
    .flat()
    .find((each) => !(each.version_removed || each.flags || each.prefix || each.alternative_name));
  const added = lasting?.version_added || "";
  // The records do not go back to the very first releases.
  if (added.startsWith("≤") || data.browsers[browser].releases[added]?.index === 0) return "0";
  return added === "preview" ? "" : added;
}
