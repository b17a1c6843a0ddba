import { ts } from "ts-morph";
import { isDeclarationName, writerOf } from "../names/scope";
import { keyOf } from "../project/members";
import { isAccess, outermost } from "../syntax";

const READING_METHODS =
  /^(forEach|map|filter|find\w*|some|every|reduce\w*|includes|(lastI|i)ndexOf|join|slice|concat|flat\w*|at|keys|values|entries|has|get|to[A-Z]\w+|pop|shift|delete|clear)$/;
const READING_FUNCTIONS =
  /^(console\.\w+|JSON\.stringify|Object\.(keys|values|entries|hasOwn)|Array\.(from|isArray))$/;

/** This mention puts nothing into the collection, and lets nobody else do so. */
export function onlyReads(mention: ts.Identifier): boolean {
  const isExport = ts.isPropertyAccessExpression(mention.parent) && mention.parent.name === mention;
  if (!isExport && (isDeclarationName(mention) || ts.isImportOrExportSpecifier(mention.parent))) return true;
  const node = outermost(isExport ? mention.parent : mention);
  const { parent } = node;
  if (isAccess(parent) && parent.expression === node) {
    const isCalled = ts.isCallExpression(parent.parent) && parent.parent.expression === parent;
    return isCalled ? READING_METHODS.test(keyOf(parent) ?? "") : !writerOf(parent);
  }
  if (ts.isCallExpression(parent)) return READING_FUNCTIONS.test(parent.expression.getText());
  const readers = [
    ts.isForOfStatement,
    ts.isForInStatement,
    ts.isSpreadElement,
    ts.isSpreadAssignment,
    ts.isTemplateSpan,
    ts.isTypeQueryNode,
  ];
  return readers.some((is) => is(parent));
}
