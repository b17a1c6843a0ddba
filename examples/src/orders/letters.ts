import type { Order } from "../model";

export function reminderLetter(order: Order): string {
  const titles = order.lines.map((line) => line.book.title);
  return [
    `To: ${order.email}`,
    "Please pay",
    `You ordered ${titles.join(", ")}.`,
    `That makes ${order.total.toFixed(2)} in all.`,
    "We hold the books for a week.",
  ].join("\n");
}

export function receiptLetter(order: Order): string {
  const titles = order.lines.map((line) => line.book.title);
  return [
    `To: ${order.email}`,
    "Thank you",
    `You ordered ${titles.join(", ")}.`,
    `That makes ${order.total.toFixed(2)} in all.`,
    "The books leave us tomorrow.",
  ].join("\n");
}
