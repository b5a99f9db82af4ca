// The run, with its progress.
import { byId, fieldById } from "../../src/report/with_net/page/script/dom.js";
import { ask, cancel } from "./engine.js";
import { connect } from "./invitation.js";
import { duration, showProblem } from "./messages.js";
import { drawResult, hasUnsavedResult } from "./result.js";

let isRunning = false;
let hasStoppedHalfway = false;

/** @param {boolean} running */
function showRunning(running) {
  isRunning = running;
  fieldById("inputs").disabled = byId("start").hidden = running;
  byId("running").hidden = !running;
}

/** Shows the share that is done, and the time left at the pace since the first news. */
function progressListener() {
  /** @type {{time: number, share: number} | undefined} */
  let first;
  byId("progress").removeAttribute("value");
  byId("time-left").textContent = "";
  byId("run-status").textContent = "Connecting …";
  return (/** @type {import("../shared/types.js").Progress} */ { share, setback }) => {
    const status = setback ?? "Checking. Keep this tab open.";
    if (byId("run-status").textContent !== status) {
      byId("run-status").textContent = status;
    }
    if (share === undefined) {
      first = undefined;
      return;
    }
    first ??= { time: performance.now(), share };
    const seconds = (performance.now() - first.time) / 1000;
    const left = seconds > 2 && share > first.share ? seconds * (1 - share) / (share - first.share) : null;
    byId("progress").setAttribute("value", String(share));
    byId("time-left").textContent = `${Math.floor(100 * share)}%${left ? `, about ${duration(left)} left` : ""}`;
  };
}

async function run() {
  showProblem("run-problem", null);
  showRunning(true);
  byId("cancel").focus();
  try {
    await ask({ do: "run" }, progressListener());
    hasStoppedHalfway = false;
    await drawResult();
  } catch (failure) {
    const { text, cancelled, unavailable } = /** @type {import("../shared/types.js").Failure} */ (failure);
    const kept = "Batches that were finished are kept while this tab is open, so start again when you are ready";
    hasStoppedHalfway = true;
    showProblem("run-problem", cancelled ? `Cancelled. ${kept}` : unavailable ? `${text}. ${kept}` : failure);
    byId("run-problem").focus();
  }
  showRunning(false);
  await connect();  // The quota, and perhaps the model, are no longer as they were.
}

export function setUpRun() {
  byId("start").addEventListener("click", run);
  byId("cancel").addEventListener("click", cancel);
  addEventListener("beforeunload", (event) => {
    if (isRunning || hasStoppedHalfway || hasUnsavedResult()) {
      event.preventDefault();
    }
  });
}
