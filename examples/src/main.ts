// Runs the shop's code on a few orders, so that there is something to watch.
import { withinBudget } from "./catalog/search";
import type { Book, Order, Shelf, Status } from "./model";
import { canBePacked, emailsToRemind, findOrder, hasOrdered, revenue } from "./orders/queries";
import { printLabels, ship, takeFromStock } from "./orders/shipping";
import { invoiceLines } from "./reports/invoices";
import { isbnsOf } from "./reports/legacy";
import { printSoldOut } from "./reports/stock";
import { monthsToRepay, takings } from "./reports/takings";

const emma: Book = { title: "Emma", price: 9, stock: 12, isbn: "1001" };
const dracula: Book = { title: "Dracula", price: 12, stock: 0, isbn: "1002" };
const ulysses: Book = { title: "Ulysses", price: 21, stock: 4, isbn: "1003" };
const shop: Shelf = { name: "Shop", books: [emma], shelves: [{ name: "Back", books: [dracula, ulysses], shelves: [] }] };

function placed(id: string, name: string, status: Status, quantity: number, ...books: Book[]): Order {
  const total = books.reduce((sum, book) => sum + book.price * quantity, 0);
  return { id, status, email: `${name}@example.com`, total, lines: books.map((book) => ({ book, quantity })) };
}

const first = placed("A1", "ada", "placed", 1, emma, dracula, ulysses);
const today = [
  first,
  placed("A2", "bo", "shipped", 2, emma),
  placed("A3", "cyd", "placed", 1, ulysses),
  placed("A4", "dev", "cancelled", 1, dracula),
  placed("A5", "eli", "paid", 3, ulysses),
  placed("A6", "fay", "placed", 4, emma),
];

console.log(emailsToRemind(today), findOrder(today, "A4")?.email, revenue(today), takings(today));
console.log(canBePacked(first), hasOrdered(today, "eli@example.com"), monthsToRepay(900, 160));
console.log(invoiceLines(first, 0.07), isbnsOf(withinBudget([emma, dracula, ulysses], 15)));
printSoldOut(shop);
printLabels(today);
takeFromStock(first.lines);
void ship(today, { collect: () => new Promise((resolve) => setTimeout(resolve, 50)) });
