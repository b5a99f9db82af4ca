// Step 1: the user's question, which picks the method among those on offer.
import { byId, fieldById } from "../../src/report/with_net/page/script/dom.js";
import { showProblem } from "./messages.js";
import { state } from "./state.js";

/** @typedef {import("../shared/types.js").Model} Model */

/**
 * By the id of its button, the methods that answer a question, the best first. Whoever chooses none is given the first
 * that is on offer.
 * @type {Record<string, Model["method"][]>}
 */
const METHODS = { "ask-fit": ["replay", "alignments"], "ask-orders": ["track"], "ask-wrong": ["alignments", "replay"] };

const chosenQuestion = () => Object.keys(METHODS).find((id) => fieldById(id).checked);

/** One for each method. */
export const modelsOfChosenName = () => state.models.filter(({ name }) => name === fieldById("model").value);

/** @param {string} question */
const modelFor = (question) =>
  METHODS[question].flatMap((wanted) => modelsOfChosenName().filter(({ method }) => method === wanted)).at(0);

/** The model as it is offered for the chosen question. */
export const chosenModel = () => modelFor(chosenQuestion() ?? "ask-fit");

/** @param {Model} model */
export function plainResults({ method, disclosure }) {
  if (disclosure === "verdict") {
    return method === "track" ?
      "Whether each order has followed the model so far, but not how far it is or whether it has finished." :
      "Whether each case follows the model, but not how closely or where it left it.";
  }
  const hasEvents = disclosure !== "counters";
  if (method === "track") {
    return "Whether each order is finished, on track or off track, how many steps it has left, " +
      `${hasEvents ? "what may come next, " : ""}and which steps came too early or were out of place.`;
  }
  const more = method === "replay" ? "and at which events it left the model" : "and each skipped or extra step";
  return `Whether each case follows the model, ${hasEvents ? `how closely, ${more}` : "and how closely"}.`;
}

/** What the model owner would have to allow for a full answer. @param {string} question @param {Model} model */
function wayToMore(question, { method, disclosure }) {
  const hasEvents = disclosure !== "verdict" && disclosure !== "counters";
  if (question === "ask-orders" && !hasEvents) {
    return "To see each order's next steps too, ask the model owner to disclose “events”.";
  }
  if (question === "ask-wrong" && !(hasEvents && method === "alignments")) {
    const wishes = [method === "replay" && "offer “alignments”", !hasEvents && "disclose “events”"].filter(Boolean);
    return `To have each skipped or extra step named, ask the model owner to ${wishes.join(" and to ")}.`;
  }
  return disclosure === "verdict" ? "For scores, ask the model owner to disclose “counters”." : "";
}

/** Says whether the model owner offers an answer to the chosen question. */
export function drawQuestion() {
  const hasOffer = modelsOfChosenName().length > 0;
  const question = chosenQuestion() ?? Object.keys(METHODS).find(modelFor);
  for (const id of Object.keys(METHODS)) {
    const isLacking = hasOffer && !modelFor(id);
    Object.assign(fieldById(id), { checked: id === question, disabled: isLacking && id !== question });
    byId(id).parentElement?.querySelector(".warning")?.replaceChildren(isLacking ? "Not on offer." : "");
  }
  const model = chosenModel();
  byId("answer").textContent = model && question ?
    `You will learn: ${plainResults(model)} ${wayToMore(question, model)}`.trim() : "";
  showProblem("question-problem", hasOffer && !model && question &&
    "the model owner offers no answer to your question; choose another above, or ask them to offer " +
    `“${METHODS[question][0]}”`);
  return model !== undefined;
}
