import type { Dependency, OwnPackage } from "../../../src/analysis/context";

const VERSIONS = {
  "es-toolkit": { major: 1, minor: 54 },
  lodash: { major: 4, minor: 18 },
  "lodash-es": { major: 4, minor: 18 },
  remeda: { major: 2, minor: 62 },
};

/** A package with these dependencies, each current, typed and installed for use unless it says otherwise. */
export const dependingOn = (dependencies: Record<string, Partial<Dependency>>): OwnPackage => ({
  runtimes: () => [],
  dependency: (name) =>
    dependencies[name] && {
      version: VERSIONS[name],
      isDevOnly: false,
      hasTypes: true,
      ...dependencies[name],
    },
});
