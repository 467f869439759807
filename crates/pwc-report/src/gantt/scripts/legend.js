// What a chart says in words: its legend, and the box beside the mouse.

/** @param {string} sign @param {string} colour @param {string} words */
function legendEntry(sign, colour, words) {
  const entry = document.createElement("span"), mark = entry.appendChild(document.createElement("span"));
  Object.assign(entry.style, { marginRight: "14px", whiteSpace: "nowrap" });
  mark.textContent = sign;
  mark.style.color = colour;
  entry.append(` ${words}`);
  return entry;
}

/**
 * The entries for the bars' colours, and those for all other signs.
 * @param {import("./chart.js").Chart} chart
 */
export function legendOf({ plan: { style }, isByFamily, showsBefore }) {
  const { families, shades, keptShade, lateColour, earlyColour, calendar } = style;
  const byWeight = () => shades.map(([fill], at) => {
    const entry = legendEntry("▇", fill, style.weights);
    return at + 1 < shades.length ? entry.children[0] : entry;
  });
  /** @type {[sign: string, colour: string | null | undefined, words: string][]} */
  const signs = [
    ["▬", families?.changeover, "changeover"],
    ["●──┘", "#d9730d", "release, and wait until start"],
    ["▾ ▬", lateColour, "due date, and late part"],
    ["━▾", earlyColour, "time early"],
    ["▇", keptShade?.[0], style.keptWords ?? ""],
    ["▂", showsBefore ? "#9aa7b4" : null, "place in the plan before"],
    ["▎", calendar?.colour, "closed time, folded away"],
  ];
  return {
    colours: isByFamily && families?.names.length ? families.names.map((name, at) => legendEntry("▇", families.fills[at], name)) : byWeight(),
    signs: signs.flatMap(([sign, colour, words]) => colour ? [legendEntry(sign, colour, words)] : []),
  };
}

/**
 * Shows lines in a box near a point of the window, or hides it if there are none.
 * @param {HTMLElement} box @param {string[]} lines @param {{x: number, y: number}} near
 */
export function showBox(box, lines, { x, y }) {
  box.hidden = !lines.length;
  box.textContent = lines.join("\n");
  box.style.left = "0";
  box.style.left = `${Math.max(0, Math.min(x + 14, innerWidth - box.offsetWidth - 20))}px`;
  box.style.top = `${Math.max(0, Math.min(y + 18, innerHeight - box.offsetHeight - 8))}px`;
}
