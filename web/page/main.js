// Leads through the steps. The build joins these modules into the page's one script.
import { byId, fieldById } from "../../src/report/with_net/page/script/dom.js";
import { startEngine } from "./engine.js";
import { catchStrayDrops } from "./files.js";
import { drawModel, setUpInvitation } from "./invitation.js";
import { drawLog, setUpLog } from "./log.js";
import { showProblem } from "./messages.js";
import { drawNames, setUpNames } from "./names.js";
import { setUpResult } from "./result.js";
import { drawReview, setUpReview } from "./review.js";
import { setUpRun } from "./run.js";
import { changed, state } from "./state.js";

/** Each step shows once those before it are sound. Says whether the check can start. */
async function drawSteps() {
  const hasModel = drawModel();
  byId("log-step").hidden = !hasModel;
  const log = hasModel && state.hasLog ? await drawLog() : null;
  byId("names-step").hidden = byId("review-step").hidden = log === null;
  return log !== null && drawReview(drawNames(log));
}

let isDrawing = false;
let isStale = false;

/** Changes that come while the worker is busy are taken together. */
async function refresh() {
  isStale = true;
  if (isDrawing) {
    return;
  }
  isDrawing = fieldById("start").disabled = true;
  byId("steps").ariaBusy = "true";
  let canStart = false;
  while (isStale) {
    isStale = false;
    canStart = await drawSteps().catch((failure) => {
      showProblem("page-problem", failure);
      return false;
    });
  }
  isDrawing = false;
  fieldById("start").disabled = !canStart || state.connecting > 0;
  byId("steps").ariaBusy = "false";
}

catchStrayDrops();
setUpInvitation();
setUpLog();
setUpNames();
setUpReview();
setUpRun();
setUpResult();
addEventListener("inputs-changed", refresh);
byId("inputs").addEventListener("change", ({ target }) => {
  if (/** @type {HTMLInputElement} */ (target).type !== "file") {
    changed();
  }
});
byId("served").hidden = location.protocol === "file:";
startEngine().then(() => byId("steps").removeAttribute("hidden"), () => showProblem("page-problem",
  "this browser cannot run the page; open it in a current version of Chrome, Edge, Firefox or Safari"));
