import type { Order } from "../model";

export function takings(orders: Order[]) {
  let income = 0;
  let cancelled = 0;
  const large: string[] = [];
  for (const order of orders) {
    income += order.total;
    if (order.status === "cancelled") cancelled++;
    if (order.total > 40) large.push(order.id);
  }
  return { income, cancelled, large };
}

// No algorithm fits, and none is needed. The panel shows the loop's state instead.
export function monthsToRepay(debt: number, payment: number): number {
  let months = 0;
  while (debt > 0) {
    const interest = Math.round(debt * 0.01);
    if (interest >= payment) return Infinity;
    debt += interest - payment;
    months++;
  }
  return months;
}
