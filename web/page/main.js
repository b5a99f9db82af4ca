// Leads through the steps. The build joins these modules into the page's one script.
import { byId, fieldById } from "../../src/report/with_net/page/script/dom.js";
import { startEngine } from "./engine.js";
import { catchStrayDrops } from "./files.js";
import { drawModel, setUpInvitation } from "./invitation.js";
import { drawLog, setUpLog } from "./log.js";
import { showProblem } from "./messages.js";
import { drawNames, setUpNames } from "./names.js";
import { drawQuestion } from "./question.js";
import { setUpResult } from "./result.js";
import { drawReview, setUpReview } from "./review.js";
import { setUpRun } from "./run.js";
import { changed, pressEnded, state, whileBusy } from "./state.js";

let isDrawing = false;
let isStale = false;

/** Each step shows once those before it are sound. Gives the plan, if it can start. */
async function drawSteps() {
  const hasModel = [drawQuestion(), drawModel()].every(Boolean);
  byId("log-step").hidden = !hasModel;
  const log = hasModel ? await drawLog() : null;
  if (isStale) {
    return null;  // The model may have gone in the meantime.
  }
  byId("names-step").hidden = byId("review-step").hidden = log === null;
  if (log === null) {
    return null;
  }
  drawNames(log);
  return drawReview(log);
}

/** Changes that come while the worker is busy are taken together. */
async function refresh() {
  isStale = true;
  if (isDrawing) {
    return;
  }
  isDrawing = true;
  while (isStale) {
    await pressEnded();
    isStale = false;
    showProblem("page-problem", null);
    state.plan = await drawSteps().catch((failure) => {
      showProblem("page-problem", failure);
      return null;
    });
  }
  isDrawing = false;
  fieldById("start").disabled = state.plan === null;
}

catchStrayDrops();
setUpInvitation();
setUpLog();
setUpNames();
setUpReview();
setUpRun();
setUpResult();
addEventListener("inputs-changed", () => whileBusy(refresh));
/** @param {Event} event */
function onEdit({ target }) {
  if (/** @type {HTMLInputElement} */ (target).type !== "file") {
    changed();
  }
}
byId("inputs").addEventListener("change", onEdit);
byId("review-step").addEventListener("input", onEdit);  // So that what is said beside Start follows the typing.
byId("served").hidden = location.protocol === "file:";
startEngine().then(() => byId("steps").removeAttribute("hidden"), () => showProblem("page-problem",
  "this browser cannot run the page; open it in a current version of Chrome, Edge, Firefox or Safari"));
