// Start, and the run.
import { byId, element, fieldById } from "../../src/report/with_net/page/script/dom.js";
import { ask, cancel } from "./engine.js";
import { connect } from "./invitation.js";
import { showProblem } from "./messages.js";
import { watchProgress } from "./progress.js";
import { drawResult, hasUnsavedResult } from "./result.js";
import { doubtAboutNames } from "./scope.js";
import { allDrawn, clearPassing, holdStillFor, redraw, state } from "./state.js";

let hasStoppedHalfway = false;

/** @param {boolean} running */
function showRunning(running) {
  fieldById("inputs").disabled = byId("start").hidden = state.isRunning = running;
  byId("running").hidden = !running;
}

async function run() {
  clearPassing();
  showRunning(true);
  state.hasStarted = true;
  byId("sent").textContent = "";
  byId("cancel").focus();
  const progress = watchProgress();
  try {
    await ask({ do: "run" }, progress.tell);
    hasStoppedHalfway = false;
    await drawResult();
  } catch (failure) {
    const { text, cancelled, unavailable } = /** @type {import("../shared/types.js").Failure} */ (failure);
    const kept = "Batches that were finished are kept while this tab is open, so start again when you are ready";
    hasStoppedHalfway = true;
    showProblem("run-problem", cancelled ? `Cancelled. ${kept}` : unavailable ? `${text}. ${kept}` : failure);
    byId("run-problem").focus();
  }
  progress.stop();
  showRunning(false);
  redraw();
  await connect({ inBackground: true });  // The quota, and perhaps the model, are no longer as they were.
}

/**
 * Waits for the plan and runs it, unless the user has gone on to something else, or has doubts to see first. Those are
 * for a person to judge: if the page itself stopped for want of a match, the server would learn of that.
 * @param {boolean} hasSeenDoubts
 */
async function start(hasSeenDoubts) {
  const actions = ++state.actions;
  byId("start").textContent = "Starting …";
  await allDrawn();
  byId("start").textContent = "Start the check";
  if (state.plan === null || state.actions !== actions) {
    return;
  }
  const doubts = [
    doubtAboutNames(state.plan.scope),
    hasUnsavedResult() && "The report below would be replaced, and you have not saved its result.json.",
  ].flatMap((doubt) => (doubt ? [element("li", doubt)] : []));
  if (doubts.length === 0 || hasSeenDoubts) {
    await run();
    return;
  }
  byId("doubt-list").replaceChildren(...doubts);
  byId("doubts").hidden = false;
  byId("not-yet").focus();
}

export function setUpRun() {
  holdStillFor(byId("start"));
  byId("start").addEventListener("click", () => start(false));
  byId("start-anyway").addEventListener("click", () => start(true));
  byId("not-yet").addEventListener("click", () => {
    clearPassing();
    byId("start").focus();
  });
  byId("cancel").addEventListener("click", cancel);
  addEventListener("beforeunload", (event) => {
    if (state.isRunning || hasStoppedHalfway || hasUnsavedResult()) {
      event.preventDefault();
    }
  });
}
