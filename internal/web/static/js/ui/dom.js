// Builds elements. A string is always a text node; nothing here parses markup.

/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {Child | Child[]} Content */
/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag @param {Attributes} [attributes] @param {Content[]} content
 */
export const h = (tag, attributes = {}, ...content) => fill(withAttributes(document.createElement(tag), attributes), ...content);

/**
 * @template {keyof SVGElementTagNameMap} T
 * @param {T} tag @param {Attributes} [attributes] @param {Content[]} content
 */
export const svg = (tag, attributes = {}, ...content) =>
  fill(withAttributes(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes), ...content);

/**
 * Replaces an element's children.
 * @template {Element} E
 * @param {E} element @param {Content[]} content
 */
export function fill(element, ...content) {
  element.replaceChildren();
  for (const child of content.flat()) if (child) element.append(child);
  return element;
}

/**
 * @template {Element} E
 * @param {E} element @param {Attributes} attributes
 */
function withAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : String(value));
  }
  return element;
}

/**
 * Sets CSS properties. The content security policy forbids the style attribute.
 * @template {HTMLElement} E
 * @param {E} element @param {Record<string, string>} properties
 */
export function styled(element, properties) {
  for (const [name, value] of Object.entries(properties)) element.style.setProperty(name, value);
  return element;
}

/** @param {Content} label @param {() => void} onClick @param {Attributes} [attributes] */
export function button(label, onClick, attributes = {}) {
  const element = h('button', { type: 'button', ...attributes }, label);
  element.addEventListener('click', onClick);
  return element;
}

let ids = 0;

/** Returns an id by which one element can refer to another. */
export const uniqueID = () => `id-${++ids}`;
