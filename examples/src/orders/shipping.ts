import type { Order, OrderLine } from "../model";

export interface Carrier {
  collect(order: Order): Promise<void>;
}

export function takeFromStock(lines: OrderLine[]): void {
  for (let i = 0; i < lines.length; i++) {
    lines[i].book.stock -= lines[i].quantity;
  }
}

export function printLabels(orders: Order[]): void {
  for (const order of orders) {
    console.log(`${order.id} for ${order.email}`);
  }
}

// forEach would not wait for the carrier. The light bulb on the header shows why this loop stays.
export async function ship(orders: Order[], carrier: Carrier): Promise<void> {
  for (const order of orders) {
    await carrier.collect(order);
    order.status = "shipped";
  }
}
