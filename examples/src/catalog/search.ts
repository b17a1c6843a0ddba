import type { Book } from "../model";

class PriceRange {
  constructor(
    private readonly lowest: number,
    private readonly highest: number,
  ) {}

  contains(book: Book): boolean {
    return book.price >= this.lowest && book.price <= this.highest;
  }
}

export function withinBudget(books: Book[], budget: number): Book[] {
  const range = new PriceRange(0, budget);
  return books.filter((book) => range.contains(book));
}

export function pickForTheWindow(books: Book[], count: number): Book[] {
  const shuffled = [...books];
  shuffled.sort(() => Math.random() - 0.5);
  return shuffled.slice(0, count);
}
