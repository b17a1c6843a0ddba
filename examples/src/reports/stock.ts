import { walkBooks } from "../catalog/shelves";
import type { Shelf } from "../model";

export function printSoldOut(shop: Shelf): void {
  walkBooks(shop, (book) => {
    if (book.stock > 0) return;
    console.log(`${book.title} is sold out`);
  });
}
