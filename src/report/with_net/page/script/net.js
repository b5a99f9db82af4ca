// The net, where one person held both inputs: its drawing, and the places in which tokens were missing or remained.
import { result } from "./data.js";
import { byId, element, growingTable } from "./dom.js";
import { count, counted } from "./wording.js";

/** @typedef {import("./data.js").Net} Net @typedef {import("./selection.js").Selected} Selected */

/** @param {Net} net @param {Selected} selected */
function tokensByPlace({ places }, { sizes }) {
  const shares = result.place_shares;
  const rows = places.map(({ id, missing_tokens: missing, remaining_tokens: remaining }, index) =>
    (shares ? { id, index, missing: 0, remaining: 0 } : { id, index, missing, remaining }));
  const sizeOf = new Map(sizes.map(([{ index }, size]) => [index, size]));
  for (const [variant, place, missing, remaining] of shares ?? []) {
    rows[place].missing += missing * (sizeOf.get(variant) ?? 0);
    rows[place].remaining += remaining * (sizeOf.get(variant) ?? 0);
  }
  return rows;
}

/** @param {Net} net */
function placesChart(net) {
  const transitions = net.transitions.map((arcs, i) => ({ ...arcs, label: result.own_labels[i] }));
  /** The nearest activities, beyond any silent steps. @param {number} place @param {"inputs" | "outputs"} side */
  function neighbours(place, side) {
    const reached = new Set([place]);
    const labels = new Set();
    for (const next of reached) {
      for (const transition of transitions.filter((each) => each[side].some((arc) => arc.place === next))) {
        if (transition.label === null) {
          transition[side === "inputs" ? "outputs" : "inputs"].forEach((arc) => reached.add(arc.place));
        } else {
          labels.add(transition.label);
        }
      }
    }
    return [...labels].slice(0, 4).join(", ") + (labels.size > 4 ? ", \u2026" : "");
  }
  const fill = growingTable(byId("places"));
  return (/** @type {Selected} */ selected) => {
    byId("net-scope").textContent = selected.filters.length === 0 ? ""
      : result.place_shares === null ? "These figures are of the whole log, whatever the filters."
        : `The table follows the filters${byId("drawing").hidden ? "" : ", and the drawing shows the whole log"}.`;
    // A missing token marks the fault, and remaining ones tend to follow from it.
    const troubled = tokensByPlace(net, selected).filter(({ missing, remaining }) => missing + remaining > 0)
      .sort((a, b) => b.missing - a.missing || b.remaining - a.remaining);
    fill([[".place", "Place"], [".steps", "After"], [".steps", "Before"], [".number", "Missing"],
      [".number", "Remaining"]], troubled, ({ id, index, missing, remaining }) =>
      [id, neighbours(index, "outputs"), neighbours(index, "inputs"), count(missing), count(remaining)]);
  };
}

/** Draws the net, if there is one, and gives what draws its table. */
export function netCharts() {
  const { net, drawing } = result;
  if (net === null || drawing === null) {
    return [];
  }
  byId("net").hidden = false;
  if (drawing.svg_base64) {
    byId("drawing").append(element("img", [], {
      src: `data:image/svg+xml;base64,${drawing.svg_base64}`,
      alt: `A Petri net of ${counted(net.places.length, "place")}. The table below holds its figures.`,
    }));
    byId("drawing").hidden = byId("zoom").hidden = false;
    byId("zoom").addEventListener("click", () =>
      byId("zoom").setAttribute("aria-pressed", String(byId("drawing").classList.toggle("actual"))));
  } else {
    byId("net-hint").append(` There is no drawing: ${drawing.problem}.`);
  }
  return [placesChart(net)];
}
