// Step 3: the log's activities, matched to the model's. Nothing is matched unless the user says so, since matching can
// change how many variants there are, which the model owner sees.
import { byId, element } from "../../src/report/with_net/page/script/dom.js";
import { count, counted } from "../../src/report/with_net/page/script/wording.js";
import { ask } from "./engine.js";
import { onFiles, saveFile } from "./files.js";
import { showProblem } from "./messages.js";
import { chosenModel, offerChoices } from "./options.js";
import { changed, state } from "./state.js";

/** @typedef {import("../shared/types.js").Activity} Activity */

/** @type {Activity[]} */
let listed = [];
let drawnFor = "";

/** The choices' values are "" to keep the name, "ignore", or "=" and a name of the model's. @param {string} name */
const choiceFor = (name) => (state.ignored.has(name) ? "ignore" : state.map.has(name) ? `=${state.map.get(name)}` : "");

/** @param {string} name @param {string} choice */
function choose(name, choice) {
  state.map.delete(name);
  state.ignored.delete(name);
  if (choice === "ignore") {
    state.ignored.add(name);
  } else if (choice !== "") {
    state.map.set(name, choice.slice(1));
  }
}

/** @param {Activity} activity @param {string[]} offered */
function nameRow({ name, events, matches }, offered) {
  const option = (/** @type {string} */ target) => element("option", target, { value: `=${target}` });
  const choice = /** @type {HTMLSelectElement} */ (element("select", [
    element("option", offered.includes(name) ? `${name} (the same)` : "No match", { value: "" }),
    ...matches.length > 0 ? [element("optgroup", matches.map(option), { label: "Likely" })] : [],
    element("optgroup", offered.filter((each) => each !== name && !matches.includes(each)).map(option),
      { label: "The model's activities" }),
    element("option", "Ignore activity", { value: "ignore" }),
  ], { "aria-label": `The model's name for ${name}` }));
  choice.addEventListener("change", () => choose(name, choice.value));
  return element("tr", [
    element("th", name, { scope: "row" }), element("td.number", count(events)), element("td", choice),
  ]);
}

/** @param {string[]} offered */
const unmatchedAmong = (offered) =>
  listed.filter(({ name }) => !state.ignored.has(name) && !offered.includes(state.map.get(name) ?? name));

/** @param {import("../shared/types.js").Log} log */
export function drawNames(log) {
  const offered = chosenModel()?.activities ?? [];
  // Those that need a look come first. Rows are drawn anew only if they differ, so that the focus stays.
  listed = log.activities.toSorted((a, b) => Number(offered.includes(a.name)) - Number(offered.includes(b.name)));
  if (drawnFor !== JSON.stringify([listed, offered])) {
    drawnFor = JSON.stringify([listed, offered]);
    byId("name-rows").replaceChildren(...listed.map((activity) => nameRow(activity, offered)));
  }
  const unmatched = unmatchedAmong(offered);
  byId("name-rows").querySelectorAll("select").forEach((choice, row) => {
    choice.value = choiceFor(listed[row].name);
    choice.selectedIndex = Math.max(choice.selectedIndex, 0);
    choice.classList.toggle("unmatched", unmatched.includes(listed[row]));
  });
  byId("suggest").hidden = !unmatched.some(({ matches }) => matches.length > 0);
  byId("names-status").textContent = (unmatched.length === 0 ? "Every activity has a match." :
    `No match yet for ${count(unmatched.length)} of ${count(listed.length)} activities. ` +
    "A case with one of those does not fit.") + (log.activity_count > listed.length ?
    ` Only the commonest of ${counted(log.activity_count, "name")} are listed; is the activity column right?` : "");
  offerChoices("end_activities", log.activities.map(({ name }) => name).filter((name) => !state.ignored.has(name)));
  return unmatched.length < listed.filter(({ name }) => !state.ignored.has(name)).length;
}

export function setUpNames() {
  byId("suggest").addEventListener("click", () => {
    for (const { name, matches } of unmatchedAmong(chosenModel()?.activities ?? [])) {
      choose(name, matches.length > 0 ? `=${matches[0]}` : "");
    }
    byId("name-rows").querySelector("select")?.focus();
    changed();
  });
  byId("save-map").addEventListener("click", async () => {
    saveFile("activity-map.csv", await ask({ do: "write_map", map: Object.fromEntries(state.map) }));
  });
  onFiles("map-file", async ([file]) => {
    try {
      const map = await ask({ do: "read_map", name: file.name, file });
      state.map.clear();
      Object.entries(map).forEach(([name, target]) => choose(name, name === target ? "" : `=${target}`));
      showProblem("names-problem", null);
      changed();
    } catch (failure) {
      showProblem("names-problem", failure);
    }
  });
}
