// Step 3: the log, its first rows and its columns.
import { byId, element } from "../../src/report/with_net/page/script/dom.js";
import { counted } from "../../src/report/with_net/page/script/wording.js";
import { ask } from "./engine.js";
import { onFiles } from "./files.js";
import { showNotes, showProblem } from "./messages.js";
import { clearFields, offerChoices, optionsIn, rememberFields } from "./options.js";
import { chosenModel } from "./question.js";
import { pressEnded, state } from "./state.js";

/** @typedef {import("../shared/types.js").Table} Table */
/** @typedef {import("../shared/types.js").Reading} Reading */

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

/** @type {{request: string, reading: Reading} | undefined} */
let lastRead;
/** @type {{log: number, headers: string} | undefined} The log for which the fields were filled in. */
let filledInFor;
/** @type {Map<string, () => void>} By a table's headers, how to bring back what was last chosen for it. */
const earlierChoices = new Map();
/** @type {Table | undefined} */
let drawnTable;

/** Reads the log as it is, with no name changed, unless that was done with the same choices. */
async function readLog() {
  const { name, method, fingerprint } = /** @type {import("../shared/types.js").Model} */ (chosenModel());
  const request = { do: "read_log", model: name, options: { ...optionsIn("log-step"), method } };
  const key = JSON.stringify([request, fingerprint, state.logsGiven]);
  if (lastRead?.request !== key) {
    byId("log-status").textContent = "Reading …";
    lastRead = { request: key, reading: await ask(request) };
  }
  return lastRead.reading;
}

/** The choices for one log serve a later one with the same headers, or the next if it is XES and they suit it. */
async function readWithFittingChoices() {
  const { logsGiven } = state;
  const headersOf = (/** @type {Reading} */ { table }) => JSON.stringify(table?.headers ?? null);
  let reading = await readLog();
  const suits = headersOf(reading) === filledInFor?.headers && (reading.table ?? reading.log) !== null;
  if (filledInFor && filledInFor.log !== logsGiven && !suits) {
    earlierChoices.set(filledInFor.headers, rememberFields("log-details"));
    clearFields("log-details");
    reading = await readLog();
    if (reading.table) {
      earlierChoices.get(headersOf(reading))?.();
      reading = await readLog();
    }
  }
  filledInFor = { log: logsGiven, headers: headersOf(reading) };
  return reading;
}

/** Shows the log. Gives null if there is none, or it cannot be read. */
export async function drawLog() {
  const status = byId("log-status");
  const name = byId("log-name").textContent = state.logName;
  const { table, log, problem } = name ? await readWithFittingChoices() : { table: null, log: null, problem: null };
  await pressEnded();
  byId("log-details").hidden = !name;
  byId("columns").hidden = byId("sample").hidden = byId("kept").hidden = table === null;
  byId("xes-activity").hidden = table !== null;
  // A problem may name a control that is folded away.
  const named = [...problem?.matchAll(/“([^”]+)”/gu) ?? []].map(([, control]) => control);
  const labels = [...byId("reading-options").querySelectorAll("label:not([hidden])")];
  if (labels.some(({ textContent }) => named.some((control) => textContent?.trim().startsWith(control)))) {
    byId("reading-options").setAttribute("open", "");
  }
  if (table && table !== drawnTable) {
    drawTable(drawnTable = table);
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
  onFiles("log-files", "log", async (files) => {
    state.logName = "";
    for (const file of files) {
      await ask({ do: "add_log_file", name: file.name, is_first: file === files[0], file });
    }
    state.logName = files.map(({ name }) => name).join(", ");
    ++state.logsGiven;
  });
}
