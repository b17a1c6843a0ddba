import type { Order } from "../model";

const addressed = (order: Order, subject: string) => [`To: ${order.email}`, `Order ${order.id}: ${subject}`];
const signed = (closing: string) => [closing, "The Bookshop"];

export function reminderLetter(order: Order): string {
  const titles = order.lines.map((line) => line.book.title).join(", ");
  const amount = order.total.toFixed(2);
  const head = addressed(order, "Please pay");
  const body = [`You ordered ${titles}.`, `That makes ${amount} in all.`];
  const foot = signed("We hold the books for a week.");
  return [...head, "", ...body, "", ...foot].join("\n");
}

export function receiptLetter(order: Order): string {
  const titles = order.lines.map((line) => line.book.title).join(", ");
  const amount = order.total.toFixed(2);
  const head = addressed(order, "Thank you");
  const body = [`You ordered ${titles}.`, `That makes ${amount} in all.`];
  const foot = signed("The books leave us tomorrow.");
  return [...head, "", ...body, "", ...foot].join("\n");
}
