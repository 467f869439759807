// The dialog with every setting for reading and solving. The library names and describes them.
import { capitalised, make } from "./dom.js";
import { field, openDialog } from "./form.js";
import { ask, edit, inWords, work } from "./server.js";

/** @typedef {{name: string, help: string, group: string, usual: string | null, choices: string[], hasLines: boolean}} Setting */

/** @param {string} name */
export const settingLabel = name => capitalised(name.replaceAll("-", " "));

/** @param {string} [first] The setting that gets the keyboard. */
export async function openSettings(first) {
  /** @type {Setting[]} */
  const settings = await ask("settings");
  /** @param {Setting} setting */
  const control = ({ name, help, usual, choices, hasLines }) => {
    const value = work.book.settings[name] ?? "", words = [...new Set(["", ...choices, value])];
    return field({
      name, hasLines, value, help: inWords(help), label: settingLabel(name), placeholder: usual ?? "", autofocus: name === first,
      choices: choices.length ? words.map(word => [word, word || (usual ? `As usual: ${usual}` : "As usual")]) : undefined,
    });
  };
  /** @param {string} group @param {string} heading */
  const section = (group, heading) => [make("h3", {}, heading), ...settings.filter(it => it.group === group).map(control)];
  openDialog("Settings", [...section("reading", "The list and the plant"), ...section("solving", "The search")], {
    Apply: values => edit("settings", { values }),
  });
}
