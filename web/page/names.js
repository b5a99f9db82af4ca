// Step 4: the log's activities, matched to the model's. Nothing is matched unless the user says so, since matching can
// change how many variants there are, which the model owner sees.
import { byId, element } from "../../src/report/with_net/page/script/dom.js";
import { count, counted } from "../../src/report/with_net/page/script/wording.js";
import { ask } from "./engine.js";
import { onFiles, saveFile } from "./files.js";
import { Refusal, someNames } from "./messages.js";
import { offerChoices } from "./options.js";
import { chosenModel } from "./question.js";
import { changed, IGNORE_MARK, state } from "./state.js";

/** @typedef {import("../shared/types.js").Activity} Activity */

/** @type {Activity[]} The log's. */
let listed = [];
let drawnFor = "";

/** @param {string} name @param {string} target Empty to keep the name. */
function choose(name, target) {
  if (target === "" || target === name) {
    state.map.delete(name);
  } else {
    state.map.set(name, target);
  }
}

/** @param {string} target @param {string[]} offered */
const isUsable = (target, offered) => target === IGNORE_MARK || offered.includes(target);

/** @param {string[]} offered */
const unmatchedAmong = (offered) => listed.filter(({ name }) => !isUsable(state.map.get(name) ?? name, offered));

/** The entries of the map that lead to no activity of the model. @param {string[]} offered */
const staleAmong = (offered) => [...state.map].filter(([, target]) => !isUsable(target, offered));

/** @param {Activity} activity @param {string[]} offered */
function nameRow({ name, events, matches }, offered) {
  const option = (/** @type {string} */ target) => element("option", target, { value: target });
  const choice = /** @type {HTMLSelectElement} */ (element("select", [
    element("option", offered.includes(name) ? `${name} (the same)` : "No match", { value: "" }),
    ...matches.length > 0 ? [element("optgroup", matches.map(option), { label: "Likely" })] : [],
    element("optgroup", offered.filter((each) => each !== name && !matches.includes(each)).map(option),
      { label: "The model's activities" }),
    element("option", "Ignore activity", { value: IGNORE_MARK }),
  ], { "aria-label": `The model's name for ${name}` }));
  choice.addEventListener("change", () => choose(name, choice.value));
  return element("tr", [
    element("th", name, { scope: "row" }), element("td.number", count(events)), element("td", choice),
  ]);
}

/** @param {HTMLSelectElement} choice @param {string} name @param {string[]} offered */
function drawChoice(choice, name, offered) {
  const target = state.map.get(name);
  choice.querySelector(".stale")?.remove();
  if (target !== undefined && !isUsable(target, offered)) {
    choice.prepend(element("option.stale", `Not in the model: ${target}`, { value: target }));
  }
  choice.value = target ?? "";
  choice.classList.toggle("unmatched", !isUsable(target ?? name, offered));
}

/** Every entry of the map has a row, even if this log lacks its activity. @param {string[]} offered */
function drawRows(offered) {
  const inLog = new Set(listed.map(({ name }) => name));
  const others = [...state.map.keys()].filter((name) => !inLog.has(name));
  const rows = [...listed, ...others.map((name) => ({ name, events: 0, matches: [] }))];
  // Rows are drawn anew only if they differ, so that the focus stays.
  if (drawnFor !== JSON.stringify([rows, offered])) {
    drawnFor = JSON.stringify([rows, offered]);
    byId("name-rows").replaceChildren(...rows.map((activity) => nameRow(activity, offered)));
  }
  byId("name-rows").querySelectorAll("select").forEach((choice, row) => drawChoice(choice, rows[row].name, offered));
}

/** @param {import("../shared/types.js").Log} log */
export function drawNames(log) {
  const offered = chosenModel()?.activities ?? [];
  // Those that need a look come first.
  listed = log.activities.toSorted((a, b) => Number(offered.includes(a.name)) - Number(offered.includes(b.name)));
  drawRows(offered);
  const unmatched = unmatchedAmong(offered);
  byId("suggest").hidden = !unmatched.some(({ matches }) => matches.length > 0);
  byId("names-status").textContent = (unmatched.length === 0 ? "Every activity has a match." :
    `No match yet for ${count(unmatched.length)} of ${count(listed.length)} activities. ` +
    "A case with one of those does not fit.") + (log.activity_count > listed.length ?
    ` Only the commonest of ${counted(log.activity_count, "name")} are listed; is the activity column right?` : "");
  const stale = staleAmong(offered);
  byId("stale").hidden = stale.length === 0;
  byId("stale-entries").textContent = `The map renames ${someNames(stale.map(([name]) => name))} to ` +
    `${someNames(stale.map(([, target]) => target))}, which the model does not have. Choose anew, or remove that.`;
  offerChoices("end_activities",
    log.activities.map(({ name }) => name).filter((name) => state.map.get(name) !== IGNORE_MARK));
}

/**
 * Adds a file's entries to the map, unless none renames from this log to this model. No match gives way to a target
 * that the model lacks.
 * @param {File} file
 */
async function loadMap(file) {
  /** @type {[string, string][]} */
  const entries = Object.entries(await ask({ do: "read_map", name: file.name, file }));
  const offered = chosenModel()?.activities ?? [];
  const ofLog = entries.filter(([name]) => listed.some((activity) => activity.name === name));
  const renames = ofLog.filter(([name, target]) => name !== target);
  if (!renames.some(([, target]) => isUsable(target, offered))) {
    const [own, theirs] = [entries.map(([name]) => name), renames.map(([, target]) => target)].map(someNames);
    const reason = entries.length === 0 ? "no row is filled in" :
      ofLog.length === 0 ? `your log has no activity of its first column (${own})` :
        renames.length === 0 ? "no row renames an activity of your log" :
          `the model has no activity of its second column (${theirs})`;
    throw new Refusal(`${file.name}: ${reason}, so your matches stay as they were`);
  }
  const kept = entries.filter(([name, target]) =>
    isUsable(state.map.get(name) ?? name, offered) && !isUsable(target, offered)).map(([name]) => name);
  const taken = entries.filter(([name]) => !kept.includes(name));
  const replaced = taken.filter(([name, target]) => (state.map.get(name) ?? target) !== target).map(([name]) => name);
  taken.forEach(([name, target]) => choose(name, target));
  byId("map-status").textContent = [
    `Took ${counted(taken.length, "row")} from ${file.name}.`,
    replaced.length > 0 && `That changed your choice for ${someNames(replaced)}.`,
    kept.length > 0 && `Your match for ${someNames(kept)} stays, since the model lacks the one in the file.`,
  ].filter(Boolean).join(" ");
}

export function setUpNames() {
  /** @param {string} id Of a button that goes away. @param {(offered: string[]) => void} edit */
  const editOnClick = (id, edit) => byId(id).addEventListener("click", () => {
    edit(chosenModel()?.activities ?? []);
    byId("name-rows").querySelector("select")?.focus();
    changed();
  });
  editOnClick("suggest", (offered) => unmatchedAmong(offered).filter(({ matches }) => matches.length > 0)
    .forEach(({ name, matches }) => choose(name, matches[0])));
  editOnClick("remove-stale", (offered) => staleAmong(offered).forEach(([name]) => choose(name, "")));
  byId("save-map").addEventListener("click", async () => {
    saveFile("activity-map.csv", await ask({ do: "write_map", map: Object.fromEntries(state.map) }));
  });
  onFiles("map-file", "map", ([file]) => loadMap(file));
}
