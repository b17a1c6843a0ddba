export interface Book {
  isbn: string;
  title: string;
  price: number;
  stock: number;
}

export interface Shelf {
  name: string;
  books: Book[];
  shelves: Shelf[];
}

export interface OrderLine {
  book: Book;
  quantity: number;
}

export type Status = "placed" | "paid" | "packed" | "shipped" | "cancelled";

export interface Order {
  id: string;
  email: string;
  status: Status;
  total: number;
  lines: OrderLine[];
}
