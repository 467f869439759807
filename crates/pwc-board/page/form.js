// A dialog with fields. It stays open, and says why, if the server refuses.
import { button, fill, make, options, part } from "./dom.js";
import { causeOf } from "./messages.js";

/**
 * @typedef {object} Field
 * @property {string} name
 * @property {string} label
 * @property {string} [value]
 * @property {string} [placeholder]
 * @property {string} [help]
 * @property {[value: string, words: string][]} [choices]
 * @property {boolean} [hasLines]
 * @property {boolean} [required]
 * @property {boolean} [autofocus]
 */

/** @param {Field} described */
export function field({ label, value = "", placeholder = "", help, choices, hasLines, ...rest }) {
  const common = { id: `field-${rest.name.replaceAll(" ", "-")}`, ...rest };
  const typed = { ...common, value, placeholder, autocomplete: /** @type {const} */ ("off") };
  const control = choices ? make("select", common, ...options(choices, value)) : hasLines ? make("textarea", typed) : make("input", typed);
  return make("div", { className: "field" }, make("label", { htmlFor: common.id }, label), control, help ? make("small", {}, help) : null);
}

/**
 * The first of the `actions` is the one that Enter takes. Each gets the fields' values.
 * @param {string} title @param {import("./dom.js").Child[]} content
 * @param {Record<string, (values: Record<string, string>) => Promise<unknown>>} actions
 */
export function openDialog(title, content, actions = {}) {
  const dialog = part("dialog", "dialog"), cause = make("span", { role: "alert" });
  const buttons = Object.keys(actions).map((value, at) => make("button", { value, className: at ? "" : "main" }, value));
  const close = button(buttons.length ? "Cancel" : "Close", () => dialog.close());
  const form = make("form", {}, make("h2", {}, title), make("div", { className: "fields" }, ...content), make("footer", {}, cause, ...buttons, close));
  let isSent = false;
  form.addEventListener("submit", async event => {
    event.preventDefault();
    if (isSent) return;
    isSent = true;
    const values = Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, String(value).replaceAll("\r", "").trim()]));
    await actions[event.submitter?.textContent ?? ""](values).then(() => dialog.close(), error => { cause.textContent = causeOf(error); });
    isSent = false;
  });
  dialog.ariaLabel = title;
  fill(dialog, form);
  dialog.showModal();
}
