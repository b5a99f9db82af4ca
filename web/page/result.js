// Step 6: the report, and its downloads.
import { byId, element } from "../../src/report/with_net/page/script/dom.js";
import { logSlug } from "../../src/report/with_net/page/script/wording.js";
import { ask } from "./engine.js";
import { saveFile } from "./files.js";
import { showProblem } from "./messages.js";
import { chosenModel } from "./question.js";
import { clearPassing, state } from "./state.js";

let isUnsaved = false;
/** The start of the names of the result's files. */
let namedAfter = "";

export const hasUnsavedResult = () => isUnsaved;

/** The CSV of a tracking result is its table of orders, which is wanted before the deviations. */
function labelDownloads() {
  const isTracked = chosenModel()?.method === "track";
  byId("csv").textContent = isTracked ? "Table of orders (CSV)" : "All cases (CSV)";
  byId("csv").dataset.file = isTracked ? "order-status.csv" : "cases.csv";
  byId("csv").classList.toggle("primary", isTracked);
  byId("deviations_csv").classList.toggle("primary", !isTracked);
  byId("downloads").prepend(byId(isTracked ? "csv" : "deviations_csv"));
}

export async function drawResult() {
  isUnsaved = true;
  namedAfter = logSlug(state.logName);
  labelDownloads();
  /** @type {Blob} */
  const report = await ask({ do: "format", format: "html" });
  const frame = { title: "The report", sandbox: "allow-scripts allow-downloads", srcdoc: await report.text() };
  byId("report").replaceChildren(element("iframe", [], frame));
  byId("result-subject").textContent = `This is the report on ${state.logName}, of ` +
    `${new Date().toLocaleTimeString()}. Changes above show only once you start another check.`;
  byId("result-step").hidden = false;
  byId("result-title").focus({ preventScroll: true });
  byId("result-step").scrollIntoView();
}

export function setUpResult() {
  for (const button of byId("downloads").querySelectorAll("button")) {
    button.addEventListener("click", async () => {
      try {
        const name = [button.id !== "json" && namedAfter, button.dataset.file].filter(Boolean).join("-");
        saveFile(name, await ask({ do: "format", format: button.id }));
        isUnsaved &&= button.id !== "json";  // All else can be made from that, and a reuse needs it.
        clearPassing();
      } catch (failure) {
        showProblem("result-problem", failure);
      }
    });
  }
}
