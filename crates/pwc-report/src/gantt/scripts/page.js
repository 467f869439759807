// The page that `--gantt` writes.
import { Chart } from "./chart.js";
import { legendOf, showBox } from "./legend.js";
import { Plan } from "./plan.js";

/** @param {string} id */
const part = id => /** @type {HTMLElement} */ (document.getElementById(id));
const plan = new Plan(JSON.parse(part("plan").textContent ?? ""));
const chart = new Chart(/** @type {HTMLCanvasElement} */ (part("chart")), plan);

/** @param {import("./plan.js").Job | null} job */
function choose(job, near = { x: 0, y: 0 }) {
  chart.chosen = job;
  chart.redraw();
  showBox(part("details"), job ? [job.name, ...plan.details(job)] : [], near);
}

/** @param {string} text */
function findJob(text) {
  const job = text && (plan.jobs.find(it => it.name.toLowerCase() === text) ?? plan.jobs.find(it => it.name.toLowerCase().includes(text)));
  part("found").textContent = text && !job ? "No such job" : "";
  if (!job) return choose(null);
  chart.reveal(job);
  const box = chart.canvas.getBoundingClientRect();
  choose(job, { x: box.left + chart.xOf(job.start), y: box.top + chart.topOf(job.lane) + chart.barHeight });
}

/** @param {boolean} isByFamily */
function colourBy(isByFamily) {
  chart.isByFamily = isByFamily;
  chart.redraw();
  const { colours, signs } = legendOf(chart);
  part("colour").textContent = `Colour by ${isByFamily ? "weight" : "family"}`;
  part("colours").replaceChildren(...colours);
  part("signs").replaceChildren(...signs);
}

chart.onPoint = choose;
part("in").addEventListener("click", () => chart.zoom(0.5));
part("out").addEventListener("click", () => chart.zoom(2));
part("all").addEventListener("click", () => {
  chart.show(0, plan.span);
  choose(null);
});
part("colour").addEventListener("click", () => colourBy(!chart.isByFamily));
part("find").addEventListener("input", () => findJob(/** @type {HTMLInputElement} */ (part("find")).value.trim().toLowerCase()));
document.title = part("headline").textContent = plan.style.headline;
part("figures").textContent = plan.style.figures;
part("colour").hidden = !plan.style.families?.names.length;
colourBy(true);
