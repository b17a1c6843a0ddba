import type { Status } from "../model";

export function describeStatus(status: Status): string {
  switch (status) {
    case "placed":
      return "Waiting for payment";
    case "paid":
      return "Being picked";
    case "packed":
      return "Ready for the carrier";
    case "shipped":
      return "On its way";
    case "cancelled":
      return "Cancelled";
  }
}
