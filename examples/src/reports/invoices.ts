import type { Order } from "../model";

export function invoiceLines(order: Order, taxRate: number): string[] {
  return order.lines.map((line) => {
    const listPrice = line.book.price * line.quantity;
    let discount = 0;
    if (line.quantity >= 10) {
      discount = listPrice * 0.1;
    }
    const net = listPrice - discount;
    const tax = net * taxRate;
    const title = line.book.title.padEnd(40);
    const quantity = String(line.quantity).padStart(4);
    const amount = (net + tax).toFixed(2).padStart(10);
    return `${title}${quantity}${amount}`;
  });
}
