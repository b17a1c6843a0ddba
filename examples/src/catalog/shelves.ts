import type { Book, Shelf } from "../model";

export function walkBooks(shelf: Shelf, visit: (book: Book) => void): void {
  for (const book of shelf.books) {
    visit(book);
  }
  for (const inner of shelf.shelves) {
    walkBooks(inner, visit);
  }
}
