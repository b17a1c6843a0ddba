import assert from "node:assert/strict";
import { ts } from "ts-morph";
import { isLazyLib, parseLazily } from "../../src/engine/projects/lazy-lib";
import { LIB_FOLDER, libText } from "../../src/engine/projects/libs";

/** All that the checker can learn from a global's symbol. */
function described(symbol, file) {
  const nodes: unknown[] = [];
  const visit = (node): void => {
    const owner = node.symbol?.parent;
    nodes.push(node.kind, node.flags, node.getStart(), node.end, node.getSourceFile() === file);
    nodes.push(node.symbol?.flags, node.symbol === symbol, owner?.escapedName, owner === symbol);
    ts.forEachChild(node, visit);
  };
  symbol.declarations.forEach(visit);
  const { flags, valueDeclaration, members, exports } = symbol;
  return [flags, valueDeclaration?.end, [...(members?.keys() ?? [])], exports?.size, nodes].join();
}

describe("a lib that is read on demand", () => {
  for (const [name, version] of [["dom"], ["dom", { major: 5, minor: 4 }], ["webworker"]] as const)
    it(`declares what ${name} does when read whole${version ? ", for an older compiler" : ""}`, () => {
      const fileName = `${LIB_FOLDER}/lib.${name}.d.ts`;
      const text = libText(fileName, version);
      const options = {
        languageVersion: ts.ScriptTarget.Latest,
        jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
      };
      let parsed = 0;
      const parse = (code: string) => ((parsed += code.length), ts.createSourceFile(fileName, code, options));
      const lazy = parseLazily(text, parse);
      assert.ok(isLazyLib(fileName) && parsed < text.length / 10);

      const whole = parse(text);
      ts.bindSourceFile(whole, { target: options.languageVersion });
      assert.deepEqual([...lazy.locals.keys()].sort(), [...whole.locals.keys()].sort());
      assert.deepEqual(lazy.libReferenceDirectives, whole.libReferenceDirectives);
      for (const [key, symbol] of whole.locals)
        assert.equal(described(lazy.locals.get(key), lazy), described(symbol, whole), key);
    });
});
