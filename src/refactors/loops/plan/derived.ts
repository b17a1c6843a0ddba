import { ts } from "ts-morph";
import { HELPERS } from "../../../analysis/libraries/catalogue";
import type { Helper } from "../../../analysis/libraries/helper";
import type { Source } from "../../../analysis/loops/model";
import type { Draining } from "../../../analysis/loops/model/derivations";
import { elementCursor } from "./cursor";
import { generatorFor } from "./generator";
import { hasMethod, type Planning } from "./planning";
import { provide } from "./provision";
import type { Start } from "./state";
import { code, word } from "./terms";

/** The start of a chain over a derived source. */
export function derivedStart(planning: Planning, source: Source): Start {
  const { derivation, collection } = source;
  const cursor = elementCursor(planning, source);
  const lazy = hasMethod(planning, "IteratorObject", "toArray") ? "iterator" : "iterable";
  switch (derivation?.kind) {
    case "matches": {
      const items = [code(derivation.pattern)];
      const head = { kind: "call", on: code(collection), owner: "String", name: "matchAll", items } as const;
      return { head, cursor, shape: "iterable", algorithms: ["matchAll"] };
    }
    case "batches": {
      const { name } = provide(planning, HELPERS.chunk);
      const chunk = { form: "function", name, on: "array", before: [code(derivation.size)] } as const;
      return {
        head: code(collection),
        operations: [chunk],
        cursor,
        shape: "array",
        isFresh: true,
        algorithms: ["chunk"],
      };
    }
    case "draining": {
      const { name, helper } = provide(planning, drainFor(derivation));
      const head = { kind: "call", name, items: [code(collection)] } as const;
      return { head, cursor, shape: "iterable", algorithms: [helper.names[0]] };
    }
    case "links":
    case "frontier": {
      const isRenamed = derivation.kind === "links" && derivation.isParameter && ts.isIdentifier(collection);
      const name = generatorFor(planning.context, source)?.name ?? "";
      return {
        head: { kind: "call", name, items: [isRenamed ? word(collection.text) : code(collection)] },
        cursor,
        shape: lazy,
        algorithms: ["walk"],
      };
    }
    default:
      return { head: code(collection), cursor, shape: "array" };
  }
}

export function drainFor({ fromEnd }: Draining): Helper {
  return fromEnd ? HELPERS.drainFromEnd : HELPERS.drain;
}
