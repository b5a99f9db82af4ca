// Step 4: what each side will learn, and the cost.
import { byId, element, fieldById } from "../../src/report/with_net/page/script/dom.js";
import { bytesText, count, counted } from "../../src/report/with_net/page/script/wording.js";
import { ask } from "./engine.js";
import { onFiles } from "./files.js";
import { duration, sentence, showNotes, showProblem } from "./messages.js";
import { allOptions, chosenModel } from "./options.js";
import { changed } from "./state.js";

/** @typedef {import("../shared/types.js").Plan} Plan */

/** @param {Plan} plan @returns {[string, string][]} */
function costsOf({ preview, finished_batches: kept }) {
  const { lanes_needed: needed, lanes_left: left, quota_is_monthly: monthly } = preview.offer;
  const { estimate, line, batches, reused_variants: reused } = preview;
  const quota = `${counted(needed, "lane")}${left === null ? ", and you have no limit" :
    ` of the ${count(left)} that you have left${monthly ? " this month" : ""}`}`;
  /** @type {[string, string | false][]} */
  const costs = [
    ["Time", needed > 0 && `About ${duration(line.seconds_at_100_mbit)} at 100 Mbit/s, or ` +
      `${duration(line.seconds_at_10_mbit)} at 10 Mbit/s. A slow computer adds to that`],
    ["Traffic", needed > 0 && `${bytesText(estimate.bytes_sent)} up and ${bytesText(estimate.bytes_received)} down`],
    ["Quota", `${quota}. Each variant takes a lane, and the count is rounded up to a power of two`],
    ["Reused", reused > 0 && `${counted(reused, "variant")} from the earlier result`],
    ["Kept", kept > 0 && `${count(kept)} of ${count(batches)} batches are done, and are not paid for again`],
  ];
  return /** @type {[string, string][]} */ (costs.filter(([, text]) => text));
}

/** @param {string} disclosure */
function plainTracking(disclosure) {
  if (disclosure === "verdict") {
    return "Whether each order has followed the model so far, but not how far it is or whether it has finished";
  }
  return "Whether each order is finished, on track or off track, how many steps it has left, " +
    `${disclosure === "counters" ? "" : "what may come next, "}and which steps came too early or were out of place`;
}

/** @param {import("../shared/types.js").Model} model */
function plainResults({ method, disclosure }) {
  const more = method === "replay" ? "and at which events it left the model" : "and each skipped or extra step";
  const fit = disclosure === "verdict" ? "Whether each case follows the model" :
    `Whether each case follows the model, ${disclosure === "counters" ? "and how closely" : `how closely, ${more}`}`;
  return `${method === "track" ? plainTracking(disclosure) : fit}. ` +
    "The model owner decides how much detail you get, and you do not get the model itself.";
}

/** Plans the check, and says whether it can start. @param {boolean} hasMatch Whether any activity has one. */
export async function drawReview(hasMatch) {
  const list = (/** @type {string[]} */ texts) => texts.map((text) => element("li", sentence(text)));
  const model = /** @type {import("../shared/types.js").Model} */ (chosenModel());
  byId("you-get").textContent = plainResults(model);
  byId("method-hint").hidden = model.method !== "replay" || model.disclosure !== "events" ||
    fieldById("alignments").disabled;
  byId("track-hint").hidden = model.method === "track" || fieldById("track").disabled;
  try {
    /** @type {Plan} */
    const plan = await ask({ do: "plan", model: model.name, options: allOptions() });
    byId("they-learn").replaceChildren(...list(plan.preview.learnt.model_owner));
    byId("you-learn").replaceChildren(...list(plan.preview.learnt.log_owner));
    byId("costs").replaceChildren(...costsOf(plan)
      .flatMap(([term, text]) => [element("dt", term), element("dd", `${text}.`)]));
    showNotes("plan-notes", [
      ...plan.warnings,
      ...hasMatch ? [] : [{ level: /** @type {const} */ ("warning"), text: "no activity has a match, so this check " +
        "would spend quota and give no result; match them above first" }],
      ...plan.preview.ways_to_save.map((text) => ({ level: /** @type {const} */ ("note"), text })),
    ]);
    showProblem("plan-problem", plan.problem);
    byId("plan").hidden = false;
    return plan.problem === null;
  } catch (failure) {
    showProblem("plan-problem", failure);
    byId("plan").hidden = true;
    return false;
  }
}

/** @param {File | undefined} file */
async function setEarlier(file) {
  try {
    await ask({ do: "set_earlier", name: file?.name ?? null, file });
    showProblem("reuse-problem", null);
    byId("reused").textContent = file?.name ?? "";
  } catch (failure) {
    showProblem("reuse-problem", failure);
    byId("reused").textContent = "";
  }
  byId("forget-reuse").hidden = byId("reused").textContent === "";
  changed();
}

export function setUpReview() {
  onFiles("reuse-file", ([file]) => setEarlier(file));
  byId("forget-reuse").addEventListener("click", () => setEarlier(undefined));
}
