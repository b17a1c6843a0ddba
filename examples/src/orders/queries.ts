import type { Order, OrderLine } from "../model";

export function emailsToRemind(orders: Order[]): string[] {
  const emails: string[] = [];
  for (const order of orders) {
    if (order.status === "placed") {
      emails.push(order.email);
    }
  }
  return emails;
}

export function findOrder(orders: Order[], id: string): Order | undefined {
  for (let i = 0; i < orders.length; i++) {
    if (orders[i].id === id) return orders[i];
  }
  return undefined;
}

export function revenue(orders: Order[]): number {
  let sum = 0;
  for (const order of orders) {
    sum += order.total;
  }
  return sum;
}

function isInStock(line: OrderLine): boolean {
  return line.book.stock >= line.quantity;
}

export function canBePacked(order: Order): boolean {
  for (const line of order.lines) {
    if (!isInStock(line)) return false;
  }
  return true;
}

export function hasOrdered(orders: Order[], email: string): boolean {
  let found = false;
  for (const order of orders) {
    if (order.email === email) {
      found = true;
      break;
    }
  }
  return found;
}
