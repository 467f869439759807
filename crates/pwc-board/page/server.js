// The talk with the server, and the page's copy of the work. `views.rs` writes these types.
import { Plan } from "./plan.js";

/**
 * @typedef {object} State
 * @property {number} changes
 * @property {number} revision
 * @property {number} bookRevision
 * @property {number} planRevision
 * @property {string | null} undo What it would take back.
 * @property {string | null} redo
 * @property {string | null} doing The search that is under way.
 * @property {{cost: string, bound: string, gap: string, isBest: boolean} | null} figures
 * @property {string | null} how How the plan came about.
 * @property {boolean} isStale Whether the plan is one of an earlier list.
 * @property {string[]} messages
 * @property {{job: string, words: string, end: string, earlier: string | null} | null} promise
 *
 * @typedef {string | [type: string, text: string]} Cell
 * @typedef {{role: string | null, isUsed: boolean, unit: string | null, isTime: boolean}} Column
 * @typedef {{name: string, key: string | null, rows: Cell[][], header: number, columns: Column[], roles: string[]}} Sheet
 *
 * @typedef {object} Remark
 * @property {"note" | "warning" | "error"} severity
 * @property {string} text
 * @property {number | null} sheet
 * @property {number | null} row
 * @property {number | null} column
 * @property {{name: string, value?: string | null}[]} settings Those that it is about, or advises.
 *
 * @typedef {object} Book
 * @property {string} name
 * @property {Sheet[]} sheets
 * @property {Record<string, string>} settings
 * @property {string[]} pins
 * @property {string | null} before The figures of the plan before.
 * @property {Remark[]} remarks
 * @property {boolean} isRead
 * @property {string} fileName
 * @property {string[]} commands
 *
 * @typedef {{plan: Plan, lines: [string, string][], products: string[] | null, rows: number[]}} Planned
 */

const GONE = "The board is not running. Your work is kept: start pwc serve again, and open the address that it prints.";

/** The page draws nothing until this is filled. */
export const work = /** @type {{state: State, book: Book, planned: Planned | null}} */ ({});
/** @type {((changed: {book: boolean, plan: boolean, search: boolean}) => void)[]} */
export const listeners = [];
/** Requests and news take turns, so that each request names the revision which the page shows. @type {Promise<unknown>} */
let turn = Promise.resolve();
let waiting = 0;

/** @param {string} text */
const withPlainTimes = text => text.replaceAll(/(\d{4}-\d\d-\d\d)T(\d\d:\d\d)(:00(?![.\d]))?/g, "$1 $2");

/** A message of the library, as one writes outside a terminal. @param {string} text */
export const inWords = text => withPlainTimes(text).replaceAll(/`([^`]*)`/g, "“$1”");

/** @param {Cell | undefined} cell */
export const textOf = cell => typeof cell === "object" ? withPlainTimes(cell[1]) : cell ?? "";

/** @param {string} path @param {BodyInit} [body] */
export async function ask(path, body) {
  const response = await fetch(path, body ? { method: "POST", body } : {}).catch(() => null);
  if (!response || response.status === 403) throw new Error(GONE);
  const answer = await response.json();
  if (!response.ok) throw new Error(inWords(answer.error));
  return answer;
}

/** @param {() => Promise<State>} news */
function take(news) {
  const done = turn.then(async () => {
    const state = await news(), old = work.state;
    if (old && state.changes <= old.changes) return;
    const changed = {
      book: state.bookRevision !== old?.bookRevision,
      plan: state.planRevision !== old?.planRevision,
      search: state.doing !== old?.doing,
    };
    const [book, planned] = await Promise.all([changed.book ? ask("book") : work.book, changed.plan && ask("plan")]);
    if (changed.plan) work.planned = planned && { lines: planned.lines, products: planned.products, rows: planned.rows, plan: new Plan(planned.chart) };
    Object.assign(work, { state, book });
    for (const listener of listeners) listener(changed);
  });
  turn = done.catch(() => {});
  return done;
}

/** @param {() => Promise<State>} request */
async function send(request) {
  document.body.classList.toggle("is-busy", ++waiting > 0);
  await take(request).finally(() => document.body.classList.toggle("is-busy", --waiting > 0));
}

/** An `Action` of `actions.rs`. @param {string} action @param {object} fields */
export const act = (action, fields = {}) => send(() => ask("act", JSON.stringify({ action, revision: work.state.revision, ...fields })));

/** An `Edit` of `edits.rs`. @param {string} kind @param {object} fields */
export const edit = (kind, fields = {}) => act("edit", { edit: kind, ...fields });

/** @param {File[]} files */
export async function upload(files) {
  const mostMebibytes = 64;
  if (files.reduce((sum, file) => sum + file.size, 0) > mostMebibytes << 20) {
    throw new Error(`The board takes at most ${mostMebibytes} MiB at once; pwc solve takes more.`);
  }
  const contents = await Promise.all(files.map(file => file.arrayBuffer()));
  await send(() => ask("files", new Blob([JSON.stringify(files.map(file => [file.name, file.size])), "\n", ...contents])));
}

/** Keeps the copy up to date, for as long as the server answers. */
export async function follow() {
  // A hidden tab lets go of its connection, since a browser has only a few for each server.
  const seen = () => new Promise(resolve => document.addEventListener("visibilitychange", resolve, { once: true }));
  for (;;) {
    const state = await ask(`state/${work.state?.changes ?? ""}`);
    await take(async () => state);
    if (document.hidden) await seen();
  }
}
