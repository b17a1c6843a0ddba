import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";

/** How a file was saved. */
export interface Encoding {
  readonly name: "utf8" | "utf16le" | "utf16be" | "windows1252" | "latin1";
  readonly bom: boolean;
}

export interface Decoded {
  readonly text: string;
  readonly encoding: Encoding;
}

const BOM = "\uFEFF";

/**
 * Decodes so that `encode` gives the same bytes again. A single-byte code page cannot be told from its
 * bytes, but all of them agree on ASCII, which is all that a rewrite adds.
 */
export function decode(bytes: Buffer): Decoded {
  const name = encodingOf(bytes);
  const text = decodeAs(bytes, name);
  const bom = text.startsWith(BOM);
  return { text: bom ? text.slice(1) : text, encoding: { name, bom } };
}

/** Undefined if the encoding cannot hold the text. */
export function encode(text: string, { name, bom }: Encoding): Buffer | undefined {
  const marked = bom ? BOM + text : text;
  const bytes = iconv.encode(marked, name);
  return decodeAs(bytes, name) === marked ? bytes : undefined;
}

function decodeAs(bytes: Buffer, name: Encoding["name"]): string {
  return name === "utf8" ? bytes.toString() : iconv.decode(bytes, name, { stripBOM: false });
}

function encodingOf(bytes: Buffer): Encoding["name"] {
  const [first, second] = bytes;
  if (bytes.length % 2 === 0) {
    // Without a mark, UTF-16 shows in the zero half of its first, ASCII, character.
    if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf16le";
    if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf16be";
  }
  if (isUtf8(bytes)) return "utf8";
  return decodeAs(bytes, "windows1252").includes("\uFFFD") ? "latin1" : "windows1252";
}
