import { createRequire } from "node:module";
import type { Dependency, Runtime } from "../../analysis/context";
import { cached, readIfPossible } from "../files/disk";
import { foldersAbove, join, ownFoldersAbove } from "../files/paths";
import { declaredVersion, fieldsOf, installedVersion, manifestIn } from "./manifest";
import type * as Runtimes from "./runtimes";

/** What the packages around a file say of themselves, each read once. */
export class Packages {
  private readonly manifestIn = cached(manifestIn);

  /** The nearest browserslist and the nearest `engines.node`, which may be those of a workspace's root. */
  readonly runtimesIn = cached((folder): readonly Runtime[] => {
    const folders = ownFoldersAbove(join(folder, "_"));
    const browsers = folders.map(this.browserslistIn).find((found) => found !== undefined);
    const node = folders
      .map((each) => fieldsOf(this.manifestIn(each)?.engines).node)
      .find((range) => typeof range === "string");
    if (browsers === undefined && node === undefined) return [];
    // A bundle of its own, which a project that states no runtime never loads.
    const { runtimesOf } = createRequire(__filename)("./runtimes") as typeof Runtimes;
    return runtimesOf({ browsers, node });
  });

  private readonly browserslistIn = cached(
    (folder): unknown =>
      readIfPossible(join(folder, "browserslist")) ??
      readIfPossible(join(folder, ".browserslistrc")) ??
      this.manifestIn(folder)?.browserslist,
  );

  dependency(file: string, name: string): Omit<Dependency, "hasTypes"> | undefined {
    const folders = ownFoldersAbove(file);
    // A `package.json` that only sets the module type of a folder makes no package.
    const manifest = folders
      .map(this.manifestIn)
      .find((each) => each && Object.keys(each).some((key) => key !== "type"));
    const inUse = fieldsOf(manifest?.dependencies)[name] ?? fieldsOf(manifest?.peerDependencies)[name];
    const range = inUse ?? fieldsOf(manifest?.devDependencies)[name];
    if (typeof range !== "string") return undefined;
    const version = installedVersion(foldersAbove(file), name) ?? declaredVersion(folders, name, range);
    return { version, isDevOnly: inUse === undefined };
  }
}
