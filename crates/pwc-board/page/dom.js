// Building the page. A text only ever becomes a text node, so nothing in a list can be markup.

/** @typedef {Node | string | null | false} Child */

/**
 * A part of `index.html`.
 * @template {keyof HTMLElementTagNameMap} [Tag="div"]
 * @param {string} id @param {Tag} [_tag]
 */
export const part = (id, _tag) => /** @type {HTMLElementTagNameMap[Tag]} */ (document.getElementById(id));

/** @param {Element} parent @param {Child[]} children */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.filter(child => child !== null && child !== false));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, ...children);
  return element;
}

/** @param {string} words @param {() => unknown} onclick @param {Partial<HTMLButtonElement>} more */
export const button = (words, onclick, more = {}) => make("button", { type: "button", onclick, ...more }, words);

/** @param {[value: string, words: string][]} choices @param {string} chosen */
export const options = (choices, chosen) => choices.map(([value, words]) => make("option", { value, selected: value === chosen }, words));

/** @param {string} id @param {() => unknown} action */
export const onClick = (id, action) => part(id).addEventListener("click", action);

/** @param {string} name */
export const capitalised = name => name.charAt(0).toUpperCase() + name.slice(1);

/**
 * Builds a part anew, and gives the keyboard back to the control in the same place.
 * @param {Element} parent @param {() => void} build
 */
export function keepingFocus(parent, build) {
  const controls = () => [...parent.querySelectorAll("button, select")], active = document.activeElement;
  const place = active ? controls().indexOf(active) : -1;
  build();
  /** @type {HTMLElement | undefined} */ (controls()[place])?.focus({ preventScroll: true });
}
