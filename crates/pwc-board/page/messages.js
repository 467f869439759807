// The strip under the header: what went wrong, what is out of date, and the answer to an inquiry.
import { button, fill, keepingFocus, make, part } from "./dom.js";
import { act, inWords, work } from "./server.js";

let refusal = "";
/** The words of a promise that the planner has put away. */
let dismissed = "";

/** @param {unknown} error */
export const causeOf = error => error instanceof Error ? error.message : String(error);

/**
 * Shows why a request fails, if it does.
 * @param {Promise<unknown>} request
 */
export async function attempt(request) {
  refusal = await request.then(() => "", causeOf);
  showMessages();
}

/** @param {string} className @param {string} text @param {import("./dom.js").Child[]} buttons */
const message = (className, text, ...buttons) => make("p", { className }, make("span", {}, text), ...buttons);

/** @param {NonNullable<import("./server.js").State["promise"]>} promise */
function offer({ words, end, earlier }) {
  return message(
    "promise",
    words.trim(),
    button(`Promise ${end}`, () => attempt(act("accept", { is_earlier: false })), { className: "main" }),
    earlier !== null && button(`Promise ${earlier}`, () => attempt(act("accept", { is_earlier: true }))),
    button("Close", () => {
      dismissed = words;
      showMessages();
    }),
  );
}

export function showMessages() {
  const { messages = [], promise = null, isStale = false, doing = null } = work.state ?? {};
  if (!promise) dismissed = "";
  const stale = work.book?.isRead ? "The list has changed since this plan. Solve to bring the plan up to date." : "The list has an error, so this plan is out of date.";
  keepingFocus(part("messages"), () => fill(
    part("messages"),
    refusal !== "" && message("error", refusal, button("Close", () => attempt(Promise.resolve()))),
    ...messages.map(text => message("error", inWords(text))),
    promise && promise.words !== dismissed ? offer(promise) : isStale && !doing && message("", stale),
  ));
}
