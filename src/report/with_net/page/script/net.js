// The net, where one person held both inputs: its drawing, and the places in which tokens were missing or remained.
import { result } from "./data.js";
import { byId, element, growingTable } from "./dom.js";
import { count, counted } from "./wording.js";

/** @typedef {import("./data.js").Net} Net */

/** @param {Net} net */
function drawPlaces({ places, transitions }) {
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
  // A missing token marks the fault, and remaining ones tend to follow from it.
  const troubled = [...places.entries()]
    .filter(([, place]) => place.missing_tokens + place.remaining_tokens > 0)
    .sort(([, a], [, b]) => b.missing_tokens - a.missing_tokens || b.remaining_tokens - a.remaining_tokens);
  if (troubled.length > 0) {
    byId("places").append(...growingTable(
      [["", "Place"], ["", "After"], ["", "Before"], [".number", "Missing"], [".number", "Remaining"]], troubled,
      ([index, place]) => [place.id, neighbours(index, "outputs"), neighbours(index, "inputs"),
        count(place.missing_tokens), count(place.remaining_tokens)]));
  }
}

export function drawNet() {
  const { net, drawing } = result;
  if (net === null || drawing === null) {
    return;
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
  drawPlaces(net);
}
