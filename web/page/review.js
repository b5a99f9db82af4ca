// Step 5: what each side will learn, and the cost.
import { byId, element } from "../../src/report/with_net/page/script/dom.js";
import { bytesText, count, counted } from "../../src/report/with_net/page/script/wording.js";
import { ask } from "./engine.js";
import { onFiles } from "./files.js";
import { connect } from "./invitation.js";
import { duration, sentence, showNotes, showProblem } from "./messages.js";
import { allOptions, faultIn } from "./options.js";
import { chosenModel, plainResults } from "./question.js";
import { drawScope } from "./scope.js";
import { changed, clearPassing, pressEnded, state } from "./state.js";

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

/** @param {Plan} plan */
function drawPlan(plan) {
  const list = (/** @type {string[]} */ texts) => texts.map((text) => element("li", sentence(text)));
  byId("sent").textContent = state.hasStarted ? "Nothing more is sent about your log until you start again." :
    "Nothing about your log has been sent yet.";
  byId("they-learn").replaceChildren(...list(plan.preview.learnt.model_owner));
  byId("you-learn").replaceChildren(...list(plan.preview.learnt.log_owner));
  byId("costs").replaceChildren(...costsOf(plan)
    .flatMap(([term, text]) => [element("dt", term), element("dd", `${text}.`)]));
  showNotes("plan-notes", [
    ...plan.warnings, ...plan.preview.ways_to_save.map((text) => ({ level: /** @type {const} */ ("note"), text })),
  ]);
}

/** Stalled orders need Idle days, so with their question that field is not folded away. @param {boolean} isTracked */
function placeIdleDays(isTracked) {
  const place = byId(isTracked ? "stalled" : "open-cases");
  byId("stalled").hidden = !isTracked;
  if (byId("idle").parentElement !== place) {
    place.append(byId("idle"));
  }
}

/**
 * Plans the check. Gives null unless it can start.
 * @param {import("../shared/types.js").Log} log As it is, before any limit.
 */
export async function drawReview(log) {
  const model = /** @type {import("../shared/types.js").Model} */ (chosenModel());
  placeIdleDays(model.method === "track");
  const [options, fault] = [allOptions(), faultIn("review-step")];
  /** @type {{plan?: Plan, failure?: unknown}} */
  const { plan, failure } = fault ? { failure: fault } : await ask({ do: "plan", model: model.name, options })
    .then((value) => ({ plan: value }), (reason) => ({ failure: reason }));
  await pressEnded();
  byId("you-get").textContent = `${plainResults(model)} You do not get the model itself.`;
  byId("plan").hidden = byId("scope").hidden = !plan;
  if (!byId("ask-again").hidden && plan?.problem === null) {
    showProblem("run-problem", null);  // If the server refused a run for that reason, it no longer would.
  }
  byId("ask-again").hidden = !plan?.problem;
  showProblem("plan-problem", plan?.problem ?? failure);
  if (plan) {
    drawPlan(plan);
    drawScope(plan.scope, log, options);
  }
  return plan?.problem === null ? plan : null;
}

/** @param {File | undefined} file */
async function setEarlier(file) {
  await ask({ do: "set_earlier", name: file?.name ?? null, file });
  byId("reused").textContent = file?.name ?? "";
  byId("forget-reuse").hidden = !file;
}

export function setUpReview() {
  onFiles("reuse-file", "result", ([file]) => setEarlier(file));
  byId("forget-reuse").addEventListener("click", () => {
    setEarlier(undefined);
    changed();
  });
  // A date that is half typed has no value, and so its field tells of no change.
  for (const field of byId("review-step").querySelectorAll("input")) {
    let wasValid = true;
    field.addEventListener("keyup", () => {
      if (wasValid !== field.validity.valid) {
        wasValid = field.validity.valid;
        changed();
      }
    });
    field.addEventListener("input", () => (wasValid = field.validity.valid));
  }
  byId("ask-again").addEventListener("click", () => {
    clearPassing();
    connect();
  });
}
