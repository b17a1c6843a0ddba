import { ts } from "ts-morph";
import { caveat } from "../concern";
import type { FileContext } from "../context";
import { fixedValueOf } from "../names/scope";
import { enclosingFunction, isAccess, isLambda, isLoop, quoted, unwrap } from "../syntax";
import { exitsOf } from "../syntax/control-flow";
import { asBinary } from "../syntax/expressions";
import { isPrimitive, typeOf } from "../types";
import { componentOf, scriptAround } from "./component";
import { droppedBy, type Host, isOutside, isWithin } from "./host";
import { macroOf } from "./reactive";

const HOISTED = /^(define(Props|Emits|Options|Model|Slots|PageMeta|Page)|withDefaults)$/;
/** `defineExpose` is a macro that stays in place; the others are functions that Nuxt imports by itself. */
const IN_PLACE = /^define(Expose|Component|AsyncComponent|NuxtComponent|Store)$/;

/** The refs that these make run code when they are read or written. */
const COMPUTES = /^(computed|defineModel|useModel|useVModel|customRef|toRef)$/;
const WATCHES_AT_ONCE = /\bflush:\s*["']sync|\bwatchSyncEffect\(/;

export const vue: Host = {
  reads: (file) =>
    componentOf(file)?.framework === "vue" ||
    /["'](vue|pinia|@vue(use)?\/[\w-]+|#imports)["']/.test(file.text),

  lifts(_context, node) {
    const macro = macroOf(node);
    if (!macro || macro.startsWith("$") || IN_PLACE.test(macro) || !scriptAround(node)?.isInstance)
      return undefined;
    const isCertain = HOISTED.test(macro);
    const because = isCertain
      ? `Vue moves \`${macro}\` out of \`<script setup>\``
      : `\`${macro}\` may be a macro that is moved out of \`<script setup>\``;
    return { because, isCertain };
  },

  computes(context, read) {
    if (!ts.isPropertyAccessExpression(read)) return false;
    if (read.expression.kind === ts.SyntaxKind.ThisKeyword) return isComputedOption(read);
    return read.name.text === "value" && isComputedRef(context, read.expression);
  },

  tracks: (_context, call) => /^watch(Post|Sync)?Effect$/.test(call.expression.getText()),

  *replacing(context, rewrite) {
    const watched = WATCHES_AT_ONCE.test(context.file.text) && rewrite.assigned?.map(unwrap).find(isAccess);
    if (watched)
      yield caveat(
        `this assumes that no synchronous watcher needs each value of ${quoted(watched)}`,
        watched,
      );
    const { EqualsEqualsEqualsToken, ExclamationEqualsEqualsToken } = ts.SyntaxKind;
    const comparison = droppedBy(rewrite, ts.isBinaryExpression).find(
      (node) =>
        asBinary(node, EqualsEqualsEqualsToken, ExclamationEqualsEqualsToken) &&
        isWithin(
          rewrite.removed,
          ts.findAncestor(node, (above) => isLoop(above) || isLambda(above)) ?? context.file,
        ) &&
        [node.left, node.right].every((side) => !isPrimitive(context, typeOf(context, side))),
    );
    if (comparison)
      yield caveat(
        `a search of a reactive collection takes an object and its proxy for one, and ${quoted(comparison)} does not; this assumes that they do not meet`,
        comparison,
      );
  },

  *moving({ file }, { code, to }) {
    const pause = code
      .flatMap(exitsOf)
      .find(({ kind, node }) => kind === "await" && enclosingFunction(node) === file);
    if (pause && scriptAround(pause.node)?.isInstance && code.some((node) => isOutside(to, node)))
      yield caveat(
        "Vue restores the component only after an `await` of the top level; this assumes that the code after it does not need that",
        pause.node,
      );
  },
};

function isComputedRef(context: FileContext, ref: ts.Expression): boolean {
  const value = unwrap(fixedValueOf(context, ref) ?? ref);
  if (ts.isCallExpression(value) && COMPUTES.test(value.expression.getText())) return true;
  return /ComputedRef$/.test(typeOf(context, ref).getSymbol()?.name ?? "");
}

/** `this.total`, where the options around it have a `computed` or `getters` entry that may be `total`. */
function isComputedOption(read: ts.PropertyAccessExpression): boolean {
  const mayDeclare = (entry: ts.ObjectLiteralElementLike): boolean =>
    entry.name ? entry.name.getText() === read.name.text : entry.getText().includes(read.name.text);
  const declares = (option: ts.ObjectLiteralElementLike): boolean =>
    ts.isPropertyAssignment(option) &&
    /^(computed|getters)$/.test(option.name.getText()) &&
    (ts.isObjectLiteralExpression(option.initializer)
      ? option.initializer.properties.some(mayDeclare)
      : option.initializer.getText().includes(read.name.text));
  return !!ts.findAncestor(
    read,
    (node) => ts.isObjectLiteralExpression(node) && node.properties.some(declares),
  );
}
