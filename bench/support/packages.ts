import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

export const ROOT = path.resolve(__dirname, "../..");
export const CACHE = path.join(ROOT, ".cache");

/** A published package, laid out as its own repository would be. */
export interface Pinned {
  readonly name: string;
  readonly version: string;
  /** The folder that is analysed. */
  readonly source: string;
  /** What else it needs to run or to compile. */
  readonly alsoCopy?: readonly string[];
  readonly types?: Readonly<Record<string, string>>;
  readonly leaveOut?: RegExp;
  /** Close to what the package's own repository uses. */
  readonly compilerOptions: object;
}

const NODE_TYPES = { "@types/node": "22.15.21" };
const COMMON = { strict: true, skipLibCheck: true, noEmit: true, esModuleInterop: true, types: [] };
const ON_NODE = { ...COMMON, module: "node16", types: ["node"] };
const BUNDLED = { ...COMMON, module: "esnext", moduleResolution: "bundler" };

export const CORPUS: readonly Pinned[] = [
  {
    name: "webpack",
    version: "5.99.9",
    source: "lib",
    alsoCopy: ["schemas", "hot"],
    types: NODE_TYPES,
    compilerOptions: {
      ...ON_NODE,
      target: "es2017",
      lib: ["es2017", "dom"],
      allowJs: true,
      checkJs: true,
      resolveJsonModule: true,
    },
  },
  {
    name: "mongodb",
    version: "6.17.0",
    source: "src",
    types: NODE_TYPES,
    compilerOptions: {
      ...ON_NODE,
      target: "es2021",
      lib: ["es2021", "es2022.error", "es2022.object"],
      noImplicitOverride: true,
      noImplicitReturns: true,
      useUnknownInCatchVariables: false,
    },
  },
  {
    name: "rxjs",
    version: "7.8.2",
    source: "src",
    leaveOut: /tsconfig\..*json$|Rx\.global\.js$/,
    compilerOptions: { ...BUNDLED, target: "es2020", lib: ["esnext", "dom"], noImplicitReturns: true },
  },
  {
    name: "prosemirror-model",
    version: "1.25.1",
    source: "src",
    compilerOptions: { ...BUNDLED, target: "es2020", lib: ["es2020", "dom", "dom.iterable"] },
  },
  {
    name: "tldraw",
    version: "5.1.1",
    source: "src",
    types: { ...NODE_TYPES, "@types/react": "19.2.7", "@types/react-dom": "19.2.3" },
    leaveOut: /\.test\.tsx?$|[\\/]src[\\/]test$|__snapshots__$/,
    compilerOptions: {
      ...BUNDLED,
      target: "esnext",
      lib: ["esnext", "dom", "dom.iterable"],
      types: ["node"],
      jsx: "react-jsx",
      experimentalDecorators: true,
      resolveJsonModule: true,
      useDefineForClassFields: true,
    },
  },
  {
    name: "pm2",
    version: "7.0.4",
    source: "lib",
    alsoCopy: ["constants.js", "paths.js"],
    types: NODE_TYPES,
    compilerOptions: {
      ...ON_NODE,
      target: "es2022",
      lib: ["es2022"],
      allowJs: true,
      resolveJsonModule: true,
    },
  },
];

export const LARGE: Pinned = {
  name: "effect",
  version: "3.16.4",
  source: "src",
  types: NODE_TYPES,
  compilerOptions: {
    ...BUNDLED,
    target: "es2022",
    lib: ["es2022", "dom", "dom.iterable"],
    types: ["node"],
    exactOptionalPropertyTypes: true,
  },
};

/** For a package whose own options are not known. */
export const ON_NODE_OR_WEB: Pick<Pinned, "types" | "compilerOptions"> = {
  types: NODE_TYPES,
  compilerOptions: { ...BUNDLED, target: "es2022", types: ["node"], jsx: "preserve", allowJs: true },
};

/** Installs a package into the cache unless it is there, and returns its folder. */
export function provide(pinned: Pinned, place = pinned.name): string {
  const { name, version, source, alsoCopy = [], types, leaveOut, compilerOptions } = pinned;
  const folder = path.join(CACHE, "corpus", place);
  install(folder, { [name]: version, ...types }, () => {
    for (const part of [source, "package.json", ...alsoCopy]) {
      const filter = (file: string): boolean => !leaveOut?.test(file);
      fs.cpSync(path.join(folder, "node_modules", name, part), path.join(folder, part), {
        recursive: true,
        filter,
      });
    }
  });
  const tsconfig = path.join(folder, "tsconfig.json");
  const text = JSON.stringify({ compilerOptions, include: [source] }, undefined, 2);
  if (!fs.existsSync(tsconfig) || fs.readFileSync(tsconfig, "utf8") !== text)
    fs.writeFileSync(tsconfig, text);
  return fs.realpathSync(folder);
}

/** Installs packages without running their scripts. A folder that holds just these is left as it is. */
export function install(folder: string, dependencies: Record<string, string>, finish?: () => void): void {
  const manifest = JSON.stringify({ private: true, dependencies });
  const receipt = path.join(folder, ".installed");
  if (fs.existsSync(receipt) && fs.readFileSync(receipt, "utf8") === manifest) return;
  console.error(`Installing ${Object.keys(dependencies).join(", ")}`);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, "package.json"), manifest);
  const args = [
    "install",
    "--ignore-scripts",
    "--no-audit",
    "--no-fund",
    "--no-package-lock",
    "--loglevel=error",
  ];
  execFileSync("npm", args, {
    cwd: folder,
    stdio: ["ignore", "ignore", "inherit"],
    shell: process.platform === "win32",
  });
  finish?.();
  fs.writeFileSync(receipt, manifest);
}
