import picomatch from "picomatch";

export function listOf(value: unknown): unknown[] {
  return value === undefined ? [] : [value].flat();
}

export function stringsOf(value: unknown): string[] {
  return listOf(value).filter((each) => typeof each === "string" && each !== "") as string[];
}

/** As Prettier's overrides have it: a glob without a slash is for the file's name. */
export function matchesAny(relative: string, globs: unknown): boolean {
  return stringsOf(globs).some((glob) =>
    picomatch.isMatch(relative, glob, { dot: true, basename: !glob.includes("/") }),
  );
}
