// Nothing says what `rows` is, so the rewrite is offered for review and never applied in bulk.
export function isbnsOf(rows) {
  var isbns = [];
  for (var i = 0; i < rows.length; i++) {
    isbns.push(rows[i].isbn);
  }
  return isbns;
}
