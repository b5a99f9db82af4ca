// Step 2: the log, its first rows and its columns.
import { byId, element } from "../../src/report/with_net/page/script/dom.js";
import { counted } from "../../src/report/with_net/page/script/wording.js";
import { ask } from "./engine.js";
import { onFiles } from "./files.js";
import { showNotes, showProblem } from "./messages.js";
import { chosenModel, clearFields, offerChoices, optionsIn } from "./options.js";
import { changed, state } from "./state.js";

/** @typedef {import("../shared/types.js").Table} Table */

const NEEDED = { case_column: "Case", activity_column: "Activity" };
const ROLES = { ...NEEDED, timestamp_column: "Time" };

/** @param {Table} table */
function drawTable({ headers, rows, columns }) {
  const heading = (/** @type {string} */ header) => {
    const roles = Object.entries(ROLES).filter(([keyword]) => columns[keyword] === header);
    return element("th", [...roles.map(([, role]) => element("span.role", role)), header], { scope: "col" });
  };
  byId("sample").replaceChildren(element("table", [
    element("caption", "The first rows"),
    element("thead", element("tr", headers.map(heading))),
    element("tbody", rows.map((row) => element("tr", row.map((cell) => element("td", cell))))),
  ]));
  for (const choice of document.querySelectorAll("select")) {
    if (choice.name.endsWith("_column")) {
      const { value } = choice;
      const names = [...headers.filter(Boolean), ...choice.name in NEEDED ? [] : ["none"]];
      const found = columns[choice.name];
      choice.replaceChildren(element("option", found ? `${found} (detected)` : "Detect", { value: "" }),
        ...names.map((name) => element("option", name, { value: name })));
      choice.value = names.includes(value) ? value : "";
    }
  }
}

/** Reads the log as it is, with no name changed, and shows it. Gives null if that fails. */
export async function drawLog() {
  const status = byId("log-status");
  const { name, method } = /** @type {import("../shared/types.js").Model} */ (chosenModel());
  const options = { ...optionsIn("log-step"), method };
  status.textContent = "Reading …";
  /** @type {import("../shared/types.js").Reading} */
  const { table, log, problem } = await ask({ do: "read_log", model: name, options });
  byId("log-details").hidden = false;
  byId("columns").hidden = byId("sample").hidden = byId("kept").hidden = table === null;
  byId("xes-activity").hidden = table !== null;
  // A problem may name a control that is folded away.
  const named = [...problem?.matchAll(/“([^”]+)”/gu) ?? []].map(([, control]) => control);
  const labels = [...byId("reading-options").querySelectorAll("label:not([hidden])")];
  if (labels.some(({ textContent }) => named.some((control) => textContent?.trim().startsWith(control)))) {
    byId("reading-options").setAttribute("open", "");
  }
  if (table) {
    drawTable(table);
    const used = Object.values(table.columns);
    offerChoices("keep_columns", table.headers.filter((header) => header && !used.includes(header)));
  }
  status.textContent = log === null ? "" : `${counted(log.cases, "case")} with ${counted(log.events, "event")}, in ` +
    `${counted(log.variants, "variant")}. A variant is one distinct sequence of activities.`;
  showProblem("log-problem", problem);
  showNotes("log-notes", log?.notes ?? []);
  return log;
}

export function setUpLog() {
  onFiles("log-files", async (files) => {
    state.hasLog = false;
    clearFields("log-details");
    try {
      for (const file of files) {
        await ask({ do: "add_log_file", name: file.name, is_first: file === files[0], file });
      }
      state.hasLog = true;
    } catch (failure) {
      showProblem("log-problem", failure);
    }
    changed();
  });
}
