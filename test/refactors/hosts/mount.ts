import path from "node:path";
import { buildSync, transformSync } from "esbuild";
import { requireTool, toolchain } from "../../support/toolchains";
import type { Files } from "../../support/write-files";

export type Framework = "svelte4" | "svelte5" | "vue";

const svelte = (name: string, modules: string[], mount: string) => ({
  modules: ["svelte", "svelte/store", "svelte/internal/disclose-version", ...modules],
  alias: { svelte: name },
  mount,
  compile(filename: string, text: string) {
    const { compile, compileModule } = requireTool(`${name}/compiler`);
    if (filename.includes(".svelte.")) return compileModule(withoutTypes(text), { filename }).js.code;
    if (!filename.endsWith(".svelte")) return text;
    // Version 4 leaves types to a preprocessor.
    const plain = text.replace(/(?<=<script[^>]* lang="ts">)[^]*?(?=<\/script>)/g, withoutTypes);
    return compile(name === "svelte4" ? plain : text, { filename }).js.code;
  },
});

/** Each mounts `App` below a parent that changes the prop `color` on a click. */
const FRAMEWORKS = {
  svelte4: svelte("svelte4", ["svelte/internal"], 'new (require("./Parent.svelte").default)({ target })'),
  svelte5: svelte(
    "svelte5",
    ["svelte/internal/client", "svelte/internal/init-operations", "svelte/internal/flags/legacy"],
    'require("svelte").mount(require("./Parent.svelte").default, { target })',
  ),
  vue: {
    modules: ["vue"],
    alias: {},
    mount: 'require("vue").createApp(require("./Parent.vue").default).mount(target)',
    compile(filename: string, text: string) {
      if (!filename.endsWith(".vue")) return text;
      const { parse, compileScript, compileTemplate } = requireTool("@vue/compiler-sfc");
      const { descriptor } = parse(text);
      const script = compileScript(descriptor, { id: filename, inlineTemplate: true, genDefaultAs: "made" });
      const render = descriptor.scriptSetup
        ? ""
        : `${compileTemplate({ id: filename, filename, source: descriptor.template.content }).code}; made.render = render;`;
      return `${script.content}\n${render}\nexport default made;`;
    },
  },
};

const PARENTS = {
  "Parent.svelte": `<script>import App from "./App.svelte"; let color = "red";</script>
    <div on:click={() => (color = "blue")}><App {color} /></div>`,
  "Parent.vue": `<script setup>import { ref } from "vue"; import App from "./App.vue"; const color = ref("red");</script>
    <template><div @click="color = 'blue'"><App :color="color" /></div></template>`,
};

function withoutTypes(code: string) {
  const tsconfigRaw = { compilerOptions: { verbatimModuleSyntax: true } };
  return transformSync(code, { loader: "ts", tsconfigRaw }).code;
}

const runtimes = new Map<Framework, string>();

function runtimeOf(framework: Framework) {
  const { modules, alias } = FRAMEWORKS[framework];
  const contents = `window.modules = {${modules.map((name) => `"${name}": () => require("${name}")`)}};`;
  const folder = path.dirname(path.dirname(toolchain(framework)));
  const bundle = () =>
    buildSync({
      stdin: { contents, resolveDir: folder },
      absWorkingDir: folder,
      alias,
      bundle: true,
      write: false,
      conditions: ["browser", "production"],
      define: { "process.env.NODE_ENV": '"production"' },
    }).outputFiles[0].text;
  runtimes.set(framework, runtimes.get(framework) ?? bundle());
  return runtimes.get(framework);
}

/** What the page logs and shows: at first, and after a click on each button. It throws if a file does not compile. */
export async function mounted(framework: Framework, files: Files): Promise<string[]> {
  const { compile, mount } = FRAMEWORKS[framework];
  const parent = framework === "vue" ? "Parent.vue" : "Parent.svelte";
  const modules = Object.entries({ [parent]: PARENTS[parent], ...files }).map(([name, text]) => {
    const { code } = transformSync(compile(name, text), { loader: "ts", format: "cjs" });
    return `modules["./${name.replace(/\.[jt]s$/, "")}"] = () => { const module = {}; ${code}; return module.exports; };`;
  });
  const { JSDOM, VirtualConsole } = requireTool("jsdom");
  const seen: string[] = [];
  const virtualConsole = new VirtualConsole()
    .on("log", (...values) => seen.push(values.join(" ")))
    .on("error", () => seen.push("threw"))
    .on("jsdomError", () => seen.push("threw"));
  const { window } = new JSDOM("<main></main>", { runScripts: "outside-only", virtualConsole });
  const look = async () => {
    await new Promise((resolve) => window.setTimeout(resolve));
    seen.push(window.document.querySelector("p")?.textContent);
  };
  try {
    window.eval(`${runtimeOf(framework)}
      const loaded = {}, target = document.querySelector("main");
      const require = (name) => (loaded[name] ??= modules[name.replace(/\\.[jt]s$/, "")]());
      ${modules.join("\n")}; ${mount}`);
    await look();
    for (const button of window.document.querySelectorAll("button")) {
      button.click();
      await look();
    }
  } catch (error) {
    seen.push(`threw ${error.name}: ${error.message}`);
  }
  window.close();
  return seen;
}
