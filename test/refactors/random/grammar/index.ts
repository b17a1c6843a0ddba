import { transformSync } from "esbuild";
import { BINDS } from "./binds";
import { CHAINS } from "./chains";
import { DISPATCH, KEYS } from "./dispatch";
import { Draw, type Recipe, type Tables } from "./draw";
import { LOOP_TABLES, loopOf } from "./loops";
import { ELEMENTS, HELPERS, OVERRIDES, OWN, PIECES } from "./pieces";
import { SHAPES } from "./shapes";
import { TWINS } from "./twins";

export interface Program {
  readonly recipe: Recipe;
  readonly places: readonly string[];
  readonly family: string;
  readonly dialect: "strict" | "loose" | "js";
  /** By name. `main` is examined, and `start` runs it if there is one. */
  readonly files: Record<string, string>;
}

/** In `main`, the drawn code stands between these. Taking the types out keeps a comment with a `!`. */
export const DRAWN = "//! drawn";
export const CALLER = "//! caller";

const TABLES: Tables = {
  ...PIECES,
  ...LOOP_TABLES,
  ...SHAPES,
  ...CHAINS,
  ...BINDS,
  ...DISPATCH,
  ...TWINS,
  family: [[11, "loop"], [3, "shape"], [2, "chain"], [2, "bind"], [2, "dispatch"], "twins"],
  dialect: [[4, "strict"], "loose", "js"],
  helpers: ["beside", [2, "apart"], "barrel"],
  caller: ["beside", "apart"],
  layout: [[2, "semicolons"], "none"],
};

/** A program that runs one piece of code on several inputs, the empty one among them. */
export function programOf(recipe: Recipe): Program {
  const draw = new Draw(TABLES, recipe);
  const [family, dialect, helpers, caller] = draw.expand("$family $dialect $helpers $caller").split(" ");
  const element = ELEMENTS[draw.number("element", ELEMENTS.length)];
  const drawn = family === "loop" ? loopOf(draw) : draw.expand(`$${family}`, "body");
  const [body, top = ""] = withKeys(draw, withElement(drawn, element.number)).split("---").reverse();
  const rules = /\brules\b/.test(body) ? ", rules: Rules" : "";
  // Where nothing declares a type, a default suggests one.
  const guess = dialect === "js" && draw.number("guess", 3) > 0 ? " = []" : "";
  const run = `${caller === "apart" ? "export " : ""}${/\bawait\b/.test(body) ? "async " : ""}function run(items: T[]${guess}, first: T, wanted: number${rules}) {
${body}
}`;
  const main = [...declarationsFor(top + run, OWN), DRAWN, top, run].join("\n");
  const start = callerOf(draw, main, element.values, dialect, caller === "beside");
  const parts =
    caller === "apart"
      ? { main, start: `import { run } from "./main";\n${start}` }
      : { main: `${main}\n${CALLER}\n${start}` };
  const files = Object.entries(withHelpers(parts, `type T = ${element.type};`, helpers)).map(
    ([name, text]) =>
      dialect === "js"
        ? [`${name}.js`, transformSync(text, { loader: "ts", legalComments: "inline" }).code]
        : [`${name}.ts`, text],
  );
  const laidOut =
    draw.expand("$layout", "layout") === "none"
      ? files.map(([name, text]) => [name, withoutSemicolons(text)])
      : files;
  return { recipe, places: [...draw.places], family, dialect, files: Object.fromEntries(laidOut) } as Program;
}

/** A line break ends each statement, and a semicolon stays only where the next line would run on. */
function withoutSemicolons(code: string) {
  const open: string[] = [];
  return code.replace(/[({]|[)}]|;\s*(?=([^\s]|$))/g, (token, next) => {
    if (/[({]/.test(token)) open.push(token);
    else if (/[)}]/.test(token)) open.pop();
    else if (open.at(-1) !== "(") return /[([`+-]/.test(next) ? "\n;" : "\n";
    return token;
  });
}

function withElement(code: string, numberOfElement: string) {
  const numberOf = (element: string) => numberOfElement.replace("E", element);
  let element = "x";
  let number: string | undefined;
  return code.replace(/\b(?:(ELEMENT|USE|NUM)\((.*?)\)|[ENI]\b)/g, (word, marker, argument) => {
    if (marker === "NUM") return numberOf(argument === "E" ? element : argument);
    if (marker === "ELEMENT") element = argument;
    if (marker === "USE") number = argument;
    return { E: element, N: number ?? numberOf(element), I: "0" }[word] ?? "";
  });
}

function withKeys(draw: Draw, code: string) {
  if (!code.includes("KEY")) return code;
  const [declaration, type, labels, others] = KEYS[draw.number("keys", KEYS.length)];
  const textOf = (_, which: string) =>
    which === "S" ? `${labels}, ${others}` : which ? labels.split(", ")[which] : type;
  return declaration + code.replace(/\bKEY(\d|S|)\b/g, textOf);
}

function callerOf(draw: Draw, main: string, values: string[], dialect: string, isBeside: boolean) {
  const listOf = (place: string) =>
    Array.from(
      { length: draw.number(place, 6) },
      (_, at) => values[draw.number(`${place} ${at}`, values.length)],
    );
  const inputs = [[], listOf("a"), listOf("b"), draw.number("all", 4) ? values : []].map(
    (list) => `[${list.join(", ")}]`,
  );
  const [, a, b] = values;
  // In a Set or a Map a hole becomes an `undefined` that the declared type denies.
  const mayHaveHoles = isBeside && !/new (Set|Map)\(items|record|lazy|stream|treeOf|toSorted/.test(main);
  const odd = {
    strict: mayHaveHoles ? ["", "", "", "", `[${a}, , ${b}] as T[]`] : [""],
    loose: ["", `[${a}, null, ${b}, undefined]`, "null"],
    js: [
      "",
      "",
      `new Set([${a}, ${b}])`,
      "new Uint8Array([1, 2, 200])",
      "null",
      "'12'",
      `[${a}, null, '2', undefined]`,
    ],
  }[dialect];
  const rules = /\brules\b/.test(main) ? draw.expand(draw.pick(OVERRIDES, "override"), "override") : "";
  const isShared = /\b(grow|shrink|turn)\(/.test(main + rules);
  const state = ["ticks", "twin"].filter((name) =>
    declarationsFor(main + rules, HELPERS).includes(HELPERS[name]),
  );
  const attempts = [...inputs, draw.pick(odd, "odd")].filter(Boolean).map((input, at) => {
    const call = `run(items, ${a}, ${draw.expand("$wanted", `input ${at}`)}${rules && ", rules"})`;
    // Two calls at once show what an `await` lets in between.
    const result = main.includes("async function run")
      ? `await Promise.allSettled([${call}, ${call}])`
      : call;
    return `{ const items: T[] = ${input}; ${isShared ? "share(items); " : ""}try { console.log(${result}); } catch (error) { console.log(error); } console.log(${["items", ...state]}); }`;
  });
  return `${rules}\nasync function start() {\n${attempts.join("\n")}\n}\nstart();\nexport {};`;
}

function mentions(code: string, name: string) {
  return new RegExp(`(?<![\\w']|[^.]\\.)${name}\\b`).test(code);
}

/** Only what the code needs, since the analysis reads all that there is. */
function declarationsFor(code: string, table: Record<string, string>): string[] {
  const needed = Object.keys(table).filter((name) => mentions(code, name));
  const rest = Object.fromEntries(Object.entries(table).filter(([name]) => !needed.includes(name)));
  const own = needed.map((name) => table[name]);
  return own.length > 0 ? [...declarationsFor(own.join("\n"), rest), ...own] : [];
}

function withHelpers(parts: Record<string, string>, type: string, place: string) {
  const helpers = [type, ...declarationsFor(Object.values(parts).join("\n"), HELPERS)]
    .map((text) => `export ${text}`)
    .join("\n");
  const from = { beside: "./main", apart: "./helpers", barrel: "./barrel" }[place];
  const withImports = (name: string, code: string) => {
    if (`./${name}` === from) return `${helpers}\n${code}`;
    const names = ["T", "share", ...Object.keys(HELPERS)].filter((helper) => mentions(code, helper));
    return `import { ${names.join(", ")} } from "${from}";\n${code}`;
  };
  return {
    ...(place !== "beside" && { helpers }),
    ...(place === "barrel" && { barrel: 'export * from "./helpers";' }),
    ...Object.fromEntries(Object.entries(parts).map(([name, code]) => [name, withImports(name, code)])),
  };
}
