import assert from "node:assert/strict";
import { ts } from "ts-morph";
import { takesExactly } from "../../../src/analysis/names/plain-functions";
import { findAll } from "../../../src/analysis/syntax";
import { judge } from "../../../src/refactors/judge";
import { contextOf, type Sample } from "../../support/examine";

function marked(code: string, sample: Sample) {
  const context = contextOf(`declare function read(value: unknown): void;\n${code}`, sample);
  const calls = findAll(context.file, ts.isCallExpression);
  const call = (name) => calls.find(({ expression }) => expression.getText() === name);
  return { context, call, value: call("read").arguments[0] };
}

/** What the judge says of reading the argument of `read` at `early()`, across the arguments of `across`. */
function verdict(name: string, code: string, expected: RegExp, sample: Sample = {}) {
  it(name, () => {
    const { context, call, value } = marked(code, sample);
    const between = call("across")?.arguments;
    const concerns = judge(context, [{ kind: "retime", value, earliest: call("early").parent, between }]);
    assert.match(concerns.map(({ kind, text }) => `${kind}: ${text}`).join("\n") || "safe", expected);
  });
}

const SAFE = /^safe$/;
const CHANGES = /^caveat: .* does not change in between$/;
const later = (value: string) => `early(); export const f = () => read(${value});`;

describe("reading a value at another time", () => {
  describe("needs its object to be finished", () => {
    const UNFINISHED = /while the (object is being built|class is being set up)/;
    const gauge = (steps) =>
      `class Gauge { private unit = "px"; constructor(unit?: string) { ${steps} } listen() { early(); return () => read(this.unit); } }`;
    verdict(
      "a default that is replaced before any method runs",
      gauge("if (unit) this.unit = unit; this.listen();"),
      SAFE,
    );
    verdict(
      "a default that is replaced after one",
      gauge("this.listen(); if (unit) this.unit = unit;"),
      UNFINISHED,
    );
    verdict(
      "a field of an object that hands itself to its part",
      `class Bar { constructor(app: App) { early(); (() => read(app.save))(); } }
      class App { bar: Bar = new Bar(this); save = () => 1; }`,
      UNFINISHED,
    );
    verdict(
      "a static that comes after the class's own instance",
      `class Api { static only = new Api(); private static readonly ROOT = "/"; constructor() { early(); (() => read(Api.ROOT))(); } }`,
      UNFINISHED,
    );
    verdict(
      "an owner that the code tests, whatever its type",
      "class Plan { private readonly seats = [1]; static of(plan: Plan) { early(); if (plan) read(plan.seats); } }",
      /`plan` is there by then/,
    );
  });

  describe("needs it to stay the same", () => {
    verdict("a constant", `const n = 1; ${later("n * 2")}`, SAFE);
    verdict("a variable that was assigned before", `let n = 1; n = 2; ${later("n")}`, SAFE);
    verdict("a variable that is assigned afterwards", `let n = 1; ${later("n")} n = 2;`, CHANGES);
    verdict("a readonly property of a built-in", `const s = new Set(); ${later("s.size")}`, CHANGES);
    verdict("a variable of a namespace", `namespace N { export let n = 1; ${later("n")} } N.n = 2;`, CHANGES);
    verdict("a standard constant", later("Math.PI"), SAFE);
    verdict("a variable of the host", later("innerWidth"), /in between/, {
      compilerOptions: { lib: ["es5", "dom"] },
    });
    verdict(
      "a readonly view of an object",
      `const open = { n: 1 }; const view: { readonly n: number } = open; ${later("view.n")}`,
      CHANGES,
    );
    verdict(
      "a literal under `as const`",
      `const keys = { a: { b: "x" } } as const; ${later("keys.a.b")}`,
      SAFE,
    );
    verdict(
      "a narrowed property",
      `function g(o: { s: "a" | "b" }) { if (o.s !== "a") return; early(); return () => read(o.s); }`,
      CHANGES,
    );
    const field = (more: string) =>
      `class A { private n: number; constructor() { this.n = 1; } m() { early(); return () => read(this.n); } ${more} }`;
    verdict("a private field that only the constructor sets", field(""), SAFE);
    verdict("a private field that a method sets", field("bump() { this.n++; }"), CHANGES);
    verdict(
      "a function field that a subclass declares again",
      `class A { run = () => 1; constructor() { early(); setTimeout(() => read(this.run)); } } class B extends A { run = () => 2; }`,
      CHANGES,
    );
    const API = "export class Api { get() {} post() {} }\nexport const api = new Api();\n";
    verdict("a method", API + later("api.get"), SAFE);
    for (const replacement of [
      "api.get = () => {};",
      "Api.prototype.get = () => {};",
      "Object.assign(api, { get() {} });",
      'declare const vi; vi.spyOn(api, "get");',
      'for (const key of ["get"] as const) api[key] = () => {};',
    ]) {
      const files = { "/other.ts": `import { Api, api } from "./main";\n${replacement}` };
      verdict(`a method after ${replacement}`, API + later("api.get"), CHANGES, { files });
    }
    verdict(
      "a namesake of another class that is replaced",
      `${API}new Map().get = () => {};${later("api.get")}`,
      SAFE,
    );
    verdict(
      "an imported function that a test spies on",
      `import { send } from "./net"; ${later("send")}`,
      CHANGES,
      {
        files: {
          "/net.ts": "export function send() {}",
          "/spec.ts": 'import * as net from "./net"; declare const vi; vi.spyOn(net, "send");',
        },
      },
    );
  });

  describe("across known code", () => {
    const across = (outer: string, inner: string, code: string) =>
      `${outer} async function g() { ${inner} early(); across(${code}); read(n); n++; }`;
    verdict("a shared variable and an await", across("let n = 0;", "", "await 1"), /during `await 1`/);
    verdict("a local variable and an await", across("", "let n = 0;", "await 1"), SAFE);
    verdict("a call that assigns it", across("let n = 0; function h() { n = 5; }", "", "h()"), /^obstacle/);
    verdict("a call that leaves it alone", across("let n = 0; function h() {}", "", "h()"), SAFE);
  });

  describe("needs it to be there", () => {
    verdict("a constant below", `${later("n")} const n = 1;`, /^obstacle: `n` has no value yet/);
    verdict(
      "a static field below",
      "class A { static { early(); read(A.n); } static readonly n = 2; }",
      /^obstacle: `A.n`/,
    );
    const hoisted = "function g() { early(); return () => read(n); }";
    verdict("a constant below a function that runs later", `${hoisted} const n = 1; g();`, SAFE);
    verdict(
      "a hoisted function that runs first",
      `g(); const n = 1; ${hoisted}`,
      /when this code first runs/,
    );
    verdict(
      "a namespace that is continued below",
      `namespace N { export const a = 1; } ${later("N.b")} namespace N { export const b = 2; }`,
      /^obstacle: `N.b`/,
    );
    verdict("a global of the host", later("window"), /may not exist/, {
      compilerOptions: { lib: ["es5", "dom"] },
    });
    verdict(
      "an owner that a later test vouches for",
      "declare function make(): { m(): void } | undefined; const o = make(); early(); if (o) read(o.m);",
      /`o` is there by then/,
    );
    verdict(
      "a field, in a method that the constructor calls first",
      `class A { private n: number; constructor() { this.m(); this.n = 1; } m() { early(); return () => read(this.n); } }`,
      /being built/,
    );
    const barrel = (...modules: string[]) => ({
      files: {
        "/kind.ts": "export enum Kind { A }",
        "/index.ts": modules.map((name) => `export * from "./${name}";`).join("\n"),
      },
    });
    const KIND = 'import { Kind } from "./index";';
    verdict(
      "a barrel that loads this file first",
      KIND + later("Kind.A"),
      /loaded first/,
      barrel("main", "kind"),
    );
    verdict("a barrel that loads the other first", KIND + later("Kind.A"), SAFE, barrel("kind", "main"));
    const inFunction = `${KIND} export function g() { early(); return () => read(Kind.A); }`;
    verdict("a cycle, in a function that runs after loading", inFunction, SAFE, barrel("main", "kind"));
    verdict(
      "a cycle, in a function that runs while loading",
      `${inFunction} g();`,
      /loaded first/,
      barrel("main", "kind"),
    );
    verdict("a cycle of types only", `import { n } from "./b"; export interface T {} ${later("n")}`, SAFE, {
      files: { "/b.ts": 'import { T } from "./main"; export const n: T = 1;' },
    });
  });
});

describe("a function that can be handed to an algorithm", () => {
  const takesOne = (code: string, files = {}) => {
    const { context, value } = marked(code, { files });
    return takesExactly(context, value, 1);
  };
  const CART = "export class Cart<T> { add(price: T) {} all() { read(this.add); } }";
  const subclass = (parameters: string) => ({
    "/bulk.ts": `import { Cart } from "./main"; class Bulk extends Cart<number> { add(${parameters}) {} }`,
  });
  it("may be overridden by one that takes no more", () =>
    assert.ok(takesOne(CART, subclass("price: number"))));
  it("is not overridden by one that does", () =>
    assert.ok(!takesOne(CART, subclass("price: number, count = 1"))));
  it("is not decorated", () =>
    assert.ok(!takesOne(`declare const logged; ${CART.replace("add(", "@logged add(")}`)));
  it("is not behind an interface", () =>
    assert.ok(
      !takesOne("interface Log { info(text: string): void } const log: Log = console; read(log.info);"),
    ));
  it("is not behind a narrower type", () =>
    assert.ok(!takesOne("const f: (a: string) => number = (a, radix = 10) => parseInt(a, radix); read(f);")));
});
