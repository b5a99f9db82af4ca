// Draws one variant: its deviations in words, and its events with the steps that the model missed between them.
import { result } from "./data.js";
import { button, element, takeFocus } from "./dom.js";
import { count } from "./wording.js";

/**
 * @typedef {import("./data.js").Variant} Variant
 * @typedef {{name: string, spec: string, remark: string, title: string}} Step
 */

const UNFOLDED_STEPS = 24;
const STEPS_OF_CONTEXT = 2;
const LEAST_FOLD = 4;
const PLACES_IN_WORDS = 3;
const KINDS_OF_EVENT = ["extra", "repeated", "out of order", "not in the model", "not allowed", "ahead of its turn",
  "out of place"];
/** @type {Record<string, string>} */
const GAP_REMARKS = { "out of order": "belonged here", "stopped early": "not done" };

/** @param {Variant} variant @returns {Step[]} */
function stepsOf({ trace, findings, gaps }) {
  const kindAt = new Map(findings
    .map(({ cause, position }) => /** @type {const} */ ([position, result.causes[cause].kind]))
    .filter(([, kind]) => KINDS_OF_EVENT.includes(kind)));
  const steps = [];
  for (let event = 0, gap = 0; event <= trace.length; event += 1) {
    for (; gaps[gap]?.after === event; gap += 1) {
      const { name, kind } = gaps[gap];
      steps.push({ name, spec: ".gap", remark: GAP_REMARKS[kind] ?? kind, title: "In the model only" });
    }
    if (event < trace.length) {
      const remark = kindAt.get(event + 1) ?? "";
      const spec = remark === "" ? "" : remark === "not in the model" ? ".unknown" : ".deviating";
      steps.push({ name: result.own_names[trace[event]], spec, remark, title: `Event ${event + 1}` });
    }
  }
  return steps;
}

/** @param {Step} step */
const chip = ({ name, spec, remark, title }) =>
  element(`span.event${spec}`, [element("bdi", name), ...(remark ? [" ", element("small", remark)] : [])], { title });

/** @param {Step[]} steps */
function fold(steps) {
  const control = button("button.fold", `${count(steps.length)} more`, () => {
    const opened = element("span", steps.map(chip));
    control.replaceWith(opened);
    takeFocus(opened);
  }, { title: "Show these events; none of them deviates" });
  return control;
}

/** A long trace folds its stretches of fitting events, and never a deviation. @param {Step[]} steps */
function foldedChips(steps) {
  /** @param {number} at */
  const stays = (at) => steps.length <= UNFOLDED_STEPS ||
    at < 2 * STEPS_OF_CONTEXT || at >= steps.length - 2 * STEPS_OF_CONTEXT ||
    steps.slice(at - STEPS_OF_CONTEXT, at + STEPS_OF_CONTEXT + 1).some((step) => step.remark !== "");
  const chips = [];
  for (let at = 0; at < steps.length;) {
    let end = at;
    while (end < steps.length && !stays(end)) {
      end += 1;
    }
    const isFolded = end - at >= LEAST_FOLD;
    chips.push(isFolded ? fold(steps.slice(at, end)) : chip(steps[at]));
    at = isFolded ? end : at + 1;
  }
  return chips;
}

/** One phrase for each cause, with where it happened. @param {Variant} variant */
export function deviationPhrases({ findings }) {
  /** @type {Map<string, string[]>} */
  const places = new Map();
  for (const { cause, position, detail, stretch } of findings.filter((finding) => finding.stretch !== "")) {
    const text = stretch ? `Skipped: ${stretch}` : result.causes[cause].text;
    const event = KINDS_OF_EVENT.includes(result.causes[cause].kind) ? `event ${position}` : "";
    const list = places.get(text) ?? [];
    list.push([event, detail].filter(Boolean).join(": "));
    places.set(text, list);
  }
  return [...places].map(([cause, list]) => ({
    cause,
    where: list.slice(0, PLACES_IN_WORDS).join("; ") +
      (list.length > PLACES_IN_WORDS ? `; and ${count(list.length - PLACES_IN_WORDS)} more` : ""),
  }));
}

/** @param {Variant} variant @param {boolean} isGuess Whether what may come next is only a best guess. */
export function traceContent(variant, isGuess) {
  const steps = stepsOf(variant);
  return [
    element("ul.findings", deviationPhrases(variant).map(({ cause, where }) =>
      element("li", [element("strong", cause), where && ` \u2013 ${where}`]))),
    element("div.events", steps.length > 0 ? foldedChips(steps) : "no events"),
    variant.next === null ? ""
      : element("p.hint", `May come next${isGuess ? " (a best guess)" : ""}: ${variant.next.join(", ") || "nothing"}`),
  ];
}
