import { phrasesOf } from "../data/prose";

/** A string becomes a text node, so nothing on this page is ever parsed as HTML. */
export type Child = Node | string | false | undefined;
export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

function filled<Made extends Element>(element: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function prose(sentence: string): Child[] {
  return phrasesOf(sentence).map(({ text, isCode }) => (isCode ? html("code", {}, text) : text));
}

export function plain(sentence: string): string {
  return phrasesOf(sentence)
    .map(({ text }) => text)
    .join("");
}

/** `key` names the control across renderings, so that it keeps the focus. */
export function button(
  key: string,
  attributes: Attributes,
  onClick: () => void,
  ...children: Child[]
): HTMLButtonElement {
  const element = html("button", { type: "button", "data-key": key, ...attributes }, ...children);
  element.addEventListener("click", onClick);
  return element;
}

export function section(id: string, title: string, ...children: Child[]): HTMLElement {
  return html("section", { class: id, "aria-labelledby": id }, html("h2", { id }, title), ...children);
}
