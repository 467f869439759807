// Draws `plan` and `lanes`. Times count in steps from the first release.
const [NAME, START, LENGTH, RELEASE, WEIGHT, SHADE, DUE, GIVEN, FAMILY, CHANGEOVER, BEGIN] = Array(11).keys();
const [LEFT, RIGHT, TOP, QUEUE, DAY, MOST_WAIT_LINES, MOST_PAUSES] = [96, 30, 36, 56, 86400, 60, 3];
const [INK, GREY, ORANGE] = ["#1c2733", "#5b6875", "#d9730d"];
const element = id => document.getElementById(id);
const canvas = element("chart"), pen = canvas.getContext("2d"), details = element("details");
const span = Math.max(plan.span, 1);
// Browsers refuse a canvas much taller than 16,000 pixels.
const laneHeight = Math.min(Math.max(24, Math.min(76, Math.floor(640 / lanes.length))), 15000 / lanes.length);
const barHeight = laneHeight * 0.55;
const queueTop = TOP + lanes.length * laneHeight + 12, height = Math.ceil(queueTop + QUEUE + 8);
const waiting = lanes.flatMap(lane => lane.jobs.filter(job => job[START] > job[RELEASE]));
const [joins, leaves] = [RELEASE, START].map(field => Float64Array.from(waiting, job => job[field]).sort());
let view = { from: 0, length: span }, chosen = null, drag = null, frame = 0, plotWidth = 1, folds = [], byFamily = false;

// Values of the axis count seconds or units; with a calendar they are working time, which `hours` maps to the clock.
const same = value => value;
const aroundTheClock = { worked: same, resumption: same, closing: same, stops: () => [] };
const hours = throughChanges(plan.calendar ? workingTime(plan.calendar) : aroundTheClock, plan.changes);
const atZero = hours.worked(plan.atZero) + plan.first * plan.perStep;
const valueOf = time => atZero + time * plan.perStep;
const timeOf = value => (value - atZero) / plan.perStep;

const xOf = time => LEFT + (time - view.from) / view.length * plotWidth;
const timeAt = x => view.from + (x - LEFT) / plotWidth * view.length;
const endOf = job => job[START] + job[LENGTH];
// A job without a due date has none in its row, and comparisons with that are false.
const isLate = job => endOf(job) > job[DUE];
const isEarly = job => plan.earlyColour && endOf(job) < job[DUE];
const isKept = job => job[SHADE] === null;
const familyFill = family => plan.families.fills[family % plan.families.fills.length];
const coloursOf = job => isKept(job) ? plan.keptShade : byFamily && FAMILY in job ? [familyFill(job[FAMILY]), plan.families.ink] : plan.shades[job[SHADE]];
const plain = value => String(Number.isInteger(value) ? value : +value.toFixed(6));
const lengthText = steps => plain(steps / plan.stepsPerUnit) + plan.unit;
const two = value => String(Math.floor(value)).padStart(2, "0");

function draw() {
  const width = canvas.clientWidth, ratio = Math.min(devicePixelRatio, 16000 / height);
  plotWidth = Math.max(Math.floor(width - LEFT - RIGHT), 1);
  Object.assign(canvas, { width: width * ratio, height: height * ratio });
  pen.scale(ratio, ratio);
  pen.font = "12px system-ui, sans-serif";
  drawAxis();
  drawFolds();
  lanes.forEach((lane, index) => drawLane(lane, TOP + index * laneHeight));
  drawQueue();
  drawNow();
}

function write(text, x, y, colour) {
  pen.fillStyle = colour;
  pen.fillText(text, x, y);
}

function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find(factor => factor * power >= value) ?? 10);
}

// A value of the axis as [day, time of day]; a plain number has no day.
function momentParts(value) {
  if (!plan.clockSteps) return ["", plain(value)];
  // A due date may lie before the first day.
  const millis = Math.round(value * 1000), wholeDay = DAY * 1000;
  const clock = plan.firstDay ? (millis % wholeDay + wholeDay) % wholeDay : millis, seconds = clock % 60000 / 1000;
  const hours = clock / 3600000;
  const tail = seconds ? (seconds < 10 ? ":0" : ":") + seconds : "";
  const day = plan.firstDay ? new Date(Date.parse(plan.firstDay) + millis).toISOString().slice(0, 10) : "";
  return [day, `${two(hours)}:${two(clock / 60000 % 60)}${tail}`];
}

const momentText = (time, side = hours.resumption) => momentParts(side(valueOf(time))).join(" ").trim();
const endText = time => momentText(time, hours.closing);

// The first few times at which work stops, between two others.
function stopsBetween(from, to, most) {
  const times = [];
  for (const value of hours.stops(valueOf(from), valueOf(to))) if (times.push(timeOf(value)) > most) break;
  return times;
}

// Round times of the clock, at least `least` apart. A day's first open moment goes before any other.
function* workingTicks(low, least, step) {
  const next = (from, step) => hours.worked(Math.ceil(hours.closing(from) / step) * step);
  for (let from = low; ; from += least) {
    const [round, newDay] = [next(from, step), next(from, DAY)];
    yield from = Math.max(from, newDay < round + least ? newDay : round);
  }
}

function* evenTicks(low, step) {
  for (let index = Math.ceil(low / step), last = index + plotWidth / 100; index <= last && index + 1 > index; index++) yield index * step;
}

function drawAxis() {
  const low = valueOf(view.from), range = view.length * plan.perStep;
  const least = range * 100 / plotWidth;
  let step = plan.clockSteps ? plan.clockSteps.find(step => step >= least) ?? DAY * roundUp(least / DAY) : roundUp(least);
  if (step >= plan.calendar?.mostStepWithinDays) step = DAY;
  let lastDay = "";
  pen.textAlign = "center";
  for (const value of plan.calendar || plan.changes.length ? workingTicks(low, Math.max(least, 0.001), step) : evenTicks(low, step)) {
    const x = LEFT + (value - low) / range * plotWidth;
    if (x > LEFT + plotWidth + 0.5) break;
    const [day, time] = momentParts(hours.resumption(value));
    if (day !== lastDay) write(day, x, step < DAY ? 10 : 23, GREY);
    if (!day || step < DAY) write(time, x, 23, INK);
    lastDay = day;
    pen.fillStyle = "#e1e6eb";
    pen.fillRect(Math.round(x), TOP - 4, 1, queueTop + QUEUE - TOP + 4);
  }
  pen.textAlign = "left";
}

function drawFolds() {
  if (!plan.calendar) return;
  folds = stopsBetween(view.from, view.from + view.length, plan.calendar.mostFolds);
  if (folds.length > plan.calendar.mostFolds) folds = [];
  pen.fillStyle = plan.calendar.colour;
  for (const time of folds) {
    const width = momentText(time).slice(0, 10) === endText(time).slice(0, 10) ? 1 : 4;
    pen.fillRect(Math.round(xOf(time) - width / 2), TOP - 8, width, queueTop + QUEUE - TOP + 8);
  }
}

function drawNow() {
  if (!plan.now || plan.now.time < view.from || plan.now.time > view.from + view.length) return;
  const x = Math.round(xOf(plan.now.time));
  pen.fillStyle = plan.now.colour;
  pen.fillRect(x - 1, TOP - 8, 2, queueTop + QUEUE - TOP + 8);
  write("now", x + 5, queueTop + 12, plan.now.colour);
}

function drawLane(lane, top) {
  const middle = top + barHeight / 2 + 4, to = view.from + view.length;
  if (laneHeight >= 12) write(fitted(lane.name, LEFT - 6), 0, middle, INK);
  if (laneHeight >= 48) write(`${lane.busy}% busy`, 0, middle + 16, GREY);
  pen.save();
  pen.beginPath();
  pen.rect(LEFT - 3, top - 8, plotWidth + 6, laneHeight + 8);
  pen.clip();
  const shown = lane.jobs.filter(job => endOf(job) >= view.from && (job[BEGIN] ?? job[START]) <= to);
  const trackEnds = Array(Math.max(1, Math.floor((laneHeight - barHeight - (plan.lateColour ? 12 : 6)) / 5))).fill(-Infinity);
  let drawnTo = -Infinity, chosenTrack = 0;
  shown.forEach(job => {
    const left = Math.max(xOf(job[START]), LEFT - 3), right = Math.min(xOf(endOf(job)), LEFT + plotWidth + 9);
    if (right < drawnTo && shown.length > plotWidth) return;
    const width = Math.max(right - left - (right - left > 4 ? 1 : 0), 1), [fill, ink] = coloursOf(job);
    drawnTo = left + width;
    if (job[CHANGEOVER]) {
      const from = Math.max(xOf(job[BEGIN]), LEFT - 3);
      pen.fillStyle = plan.families.changeover;
      pen.fillRect(from, top + barHeight / 4, Math.min(left, LEFT + plotWidth + 9) - from, barHeight / 2);
    }
    pen.fillStyle = fill;
    pen.fillRect(left, top, width, barHeight);
    pen.fillStyle = "#fff";
    const [work] = lane.runningOn[job[START]] ?? [], endsAtNight = work > job[LENGTH];
    for (const time of folds.filter(time => job[START] + 1e-6 < time && time < endOf(job) + (endsAtNight ? 1e-6 : -1e-6))) {
      Object.assign(pen, { strokeStyle: INK, lineWidth: 2 });
      if (work) pen.stroke(new Path2D(`M${xOf(time) - 7} ${top}a7 7 0 0 1 14 0`));
      else for (let y = 0; y < barHeight; y += 6) pen.fillRect(Math.round(xOf(time) - 1.5), top + y, 3, Math.min(3, barHeight - y));
    }
    if (isLate(job)) {
      const from = Math.min(Math.max(xOf(job[DUE]), left), drawnTo - 1);
      pen.fillStyle = plan.lateColour;
      pen.fillRect(from, top, drawnTo - from, Math.ceil(laneHeight / 9));
    }
    if (width > 14 && barHeight >= 12) write(fitted(job[NAME], width - 8), left + 4, middle, ink);
    if (shown.length > MOST_WAIT_LINES) return;
    const overlaps = trackEnds.map(end => Math.max(end + 6 - xOf(job[RELEASE]), 0));
    const track = overlaps.indexOf(Math.min(...overlaps));
    trackEnds[track] = left;
    if (job === chosen?.job) chosenTrack = track;
    drawWait(job, top, track, 1);
    drawDue(job, top, 0.5);
  });
  for (const [from, until, why] of lane.outages.filter(([from, until]) => until >= view.from && from <= to)) {
    const left = Math.max(xOf(from), LEFT - 3), width = Math.min(xOf(until), LEFT + plotWidth + 9) - left;
    pen.fillStyle = plan.outageColours[0];
    pen.fillRect(left, top, width, barHeight);
    if (barHeight >= 12) write(fitted(why, width - 8), left + 4, middle, plan.outageColours[1]);
  }
  if (chosen?.lane === lane) {
    const { job } = chosen;
    drawDue(job, top, 2.5);
    drawWait(job, top, chosenTrack, 2.5);
    pen.strokeRect(xOf(job[START]), top, xOf(endOf(job)) - xOf(job[START]), barHeight);
  }
  pen.restore();
}

function fitted(name, room) {
  const letters = [...name];
  if (pen.measureText(name).width <= room) return name;
  for (let count = Math.min(letters.length, Math.floor(room / 4)); count >= 3; count--) {
    const text = letters.slice(0, count).join("") + "…";
    if (pen.measureText(text).width <= room) return text;
  }
  return "";
}

function drawWait(job, top, track, thickness) {
  const [from, to] = [job[RELEASE], job[START]].map(time => Math.round(Math.max(xOf(time), 0)) + 0.5);
  const y = Math.round(top + barHeight + 5 * (track + 1)) + 0.5;
  Object.assign(pen, { fillStyle: ORANGE, strokeStyle: ORANGE, lineWidth: thickness });
  pen.stroke(new Path2D(`M${from} ${y}H${to}V${top + barHeight}`));
  pen.beginPath();
  pen.arc(from, y, 1.5 + thickness, 0, 2 * Math.PI);
  pen.fill();
}

// A mark at the due date, and a line from there to the job's end.
function drawDue(job, top, thickness) {
  if (job[DUE] === undefined) return;
  const [due, end] = [job[DUE], endOf(job)].map(time => Math.min(Math.max(xOf(time), 0), LEFT + plotWidth + 9));
  const colour = isLate(job) ? plan.lateColour : isEarly(job) ? plan.earlyColour : GREY;
  Object.assign(pen, { fillStyle: colour, strokeStyle: colour, lineWidth: Math.max(thickness, isEarly(job) ? 2 : 0) });
  pen.fill(new Path2D(`M${due - 4} ${top - 6}h8l-4 6z`));
  pen.stroke(new Path2D(`M${due} ${top - 4}H${end - 1}v4`));
}

// The most jobs that wait at once within each pixel's stretch of time.
function drawQueue() {
  let joined = 0, left = 0;
  const advance = time => {
    let peak = joined - left;
    for (; joined < joins.length && joins[joined] < time; joined++) {
      while (leaves[left] <= joins[joined]) left++;
      peak = Math.max(peak, joined + 1 - left);
    }
    while (leaves[left] < time) left++;
    return peak;
  };
  advance(view.from);
  const peaks = Array.from({ length: plotWidth }, (_, x) => advance(timeAt(LEFT + x + 1)));
  const most = Math.max(...peaks);
  pen.fillStyle = "#f2ceaa";
  peaks.forEach((peak, x) => pen.fillRect(LEFT + x, queueTop + QUEUE, 1, -QUEUE * peak / Math.max(most, 1)));
  write("Jobs waiting", 0, queueTop + 26, INK);
  write(`up to ${most}`, 0, queueTop + 42, GREY);
}

function show(from, length) {
  length = Math.min(Math.max(length, 1), span);
  view = { from: Math.min(Math.max(from, 0), span - length), length };
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(draw);
}

function zoom(factor, x = LEFT + plotWidth / 2) {
  const length = Math.min(Math.max(view.length * factor, 1), span);
  show(timeAt(x) - (x - LEFT) / plotWidth * length, length);
}

function jobAt(x, y) {
  const lane = lanes[Math.floor((y - TOP) / laneHeight)], time = timeAt(x);
  if (!lane || x < LEFT - 3) return null;
  // A job too thin to point at counts as two pixels wide, and wins over a wide one.
  const pixel = view.length / plotWidth;
  const distance = job => Math.max(job[START] - time, time - endOf(job), job[LENGTH] > 2 * pixel ? 0 : -pixel) - (job[LENGTH] ? 0 : pixel);
  const job = lane.jobs.reduce((best, job) => distance(job) < distance(best) ? job : best);
  return distance(job) <= 2 * pixel ? { lane, job } : null;
}

function choose(found, x, y) {
  chosen = found;
  details.hidden = !found;
  show(view.from, view.length);
  if (!found) return;
  const { lane, job } = found;
  const [release, due] = job[GIVEN] ?? [momentText(job[RELEASE]), job[DUE] === undefined || endText(job[DUE])];
  const [work, end] = lane.runningOn[job[START]] ?? [];
  const pauses = work ? [] : stopsBetween(job[START], endOf(job), MOST_PAUSES);
  details.textContent = [
    job[NAME],
    `${lane.name}, weight ${job[WEIGHT]}${isKept(job) ? `, ${plan.keptWords}` : ""}`,
    ...FAMILY in job ? [`Family ${plan.families.names[job[FAMILY]]}${job[CHANGEOVER] ? `, after a changeover of ${lengthText(job[CHANGEOVER])}` : ""}`] : [],
    `Released ${release}, waits ${lengthText(job[START] - job[RELEASE])}`,
    `Starts ${momentText(job[START])}, takes ${lengthText(work ?? job[LENGTH])}${work ? ", and runs on through closed time" : ""}`,
    ...pauses.map((time, index) => index < MOST_PAUSES ? `Pauses from ${endText(time)} to ${momentText(time)}` : "and more often"),
    `Ends ${end ?? (job[LENGTH] ? endText : momentText)(endOf(job))}`,
    ...job[DUE] === undefined ? [] : [`Due ${due}, ${isLate(job) ? `${lengthText(endOf(job) - job[DUE])} late` : isEarly(job) ? `${lengthText(job[DUE] - endOf(job))} early` : "on time"}`],
  ].join("\n");
  details.style.left = "0";
  details.style.left = `${Math.max(0, Math.min(x + 14, innerWidth - details.offsetWidth - 20))}px`;
  details.style.top = `${Math.max(0, Math.min(y + 18, innerHeight - details.offsetHeight - 8))}px`;
}

function find(text) {
  const search = test => lanes.map(lane => ({ lane, job: lane.jobs.find(job => test(job[NAME].toLowerCase())) })).find(found => found.job);
  const found = text && (search(name => name === text) ?? search(name => name.includes(text)));
  element("found").textContent = text && !found ? "No such job" : "";
  if (!found) return choose(null);
  const { lane, job } = found, box = canvas.getBoundingClientRect();
  const length = Math.min(view.length, Math.max(job[LENGTH], 1) * 20);
  show(job[START] + job[LENGTH] / 2 - length / 2, length);
  choose(found, box.left + xOf(job[START]), box.top + TOP + lanes.indexOf(lane) * laneHeight + barHeight);
}

function colourBy(families) {
  byFamily = families;
  element("colour").textContent = `Colour by ${byFamily ? "weight" : "family"}`;
  element("families").hidden = !byFamily;
  element("shades").hidden = element("weights").hidden = byFamily;
  show(view.from, view.length);
}

canvas.addEventListener("wheel", event => {
  // Over the machines' names the wheel still scrolls a tall page.
  if (event.offsetX < LEFT) return;
  event.preventDefault();
  const pixels = event.deltaMode ? 30 : 1;
  if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) show(timeAt(LEFT + event.deltaX * pixels), view.length);
  else zoom(Math.exp(event.deltaY * pixels / 400), event.offsetX);
  choose(jobAt(event.offsetX, event.offsetY), event.clientX, event.clientY);
}, { passive: false });
canvas.onpointerdown = event => {
  drag = timeAt(event.offsetX);
  canvas.setPointerCapture(event.pointerId);
  choose(jobAt(event.offsetX, event.offsetY), event.clientX, event.clientY);
};
canvas.onpointermove = event => {
  if (drag !== null) show(view.from + drag - timeAt(event.offsetX), view.length);
  choose(drag === null ? jobAt(event.offsetX, event.offsetY) : null, event.clientX, event.clientY);
};
canvas.onpointerup = canvas.onpointercancel = () => { drag = null; };
canvas.onpointerleave = event => { if (event.pointerType === "mouse") choose(null); };
element("in").onclick = () => zoom(0.5);
element("out").onclick = () => zoom(2);
element("all").onclick = () => { show(0, span); choose(null); };
element("colour").onclick = () => colourBy(!byFamily);
element("find").oninput = event => find(event.target.value.trim().toLowerCase());
addEventListener("resize", draw);

document.title = plan.headline;
for (const id of ["headline", "figures", "weights"]) element(id).textContent = plan[id];
for (const [fill] of plan.shades) element("shades").appendChild(document.createElement("i")).style.background = fill;
element("due").hidden = !plan.lateColour;
element("due").firstChild.style.color = plan.lateColour;
element("early").hidden = !plan.earlyColour;
element("early").firstChild.style.color = plan.earlyColour;
element("kept").hidden = !plan.keptShade;
element("kept").lastChild.textContent = ` ${plan.keptWords}`;
element("kept").firstChild.style.color = plan.keptShade?.[0];
element("closed").hidden = !plan.calendar;
element("closed").firstChild.style.color = plan.calendar?.colour;
if (plan.families) {
  plan.families.names.slice(0, plan.families.fills.length).forEach((name, family) => {
    element("families").appendChild(document.createElement("i")).style.background = familyFill(family);
    element("families").append(` ${name}`);
  });
  element("colour").hidden = element("changeover").hidden = false;
  element("changeover").firstChild.style.color = plan.families.changeover;
  colourBy(true);
}
canvas.style.height = `${height}px`;
draw();
