// The foot of the page: unmatched activities, what the result holds, what each party learnt, and the evidence.
import { isAligned, isTracked, result } from "./data.js";
import { byId, element, growingTable } from "./dom.js";
import { bytesText, count, counted } from "./wording.js";

/** @typedef {import("./selection.js").Selected} Selected */

/** Leaves out the facts that are empty. @param {string} id @param {string[][]} facts */
function fillFacts(id, facts) {
  for (const [title, value] of facts.filter(([, text]) => text)) {
    byId(id).append(element("dt", title), element("dd", value));
  }
}

function unknownChart() {
  const positions = new Map(result.activities.map((name, i) => [name, i]));
  const fill = growingTable(byId("unknown"));
  byId("unknown-hint").append(` ${result.hints.unknown}`);
  return (/** @type {Selected} */ { sizes }) => {
    const events = result.activities.map(() => 0);
    sizes.forEach(([{ trace }, size]) => trace.forEach((activity) => (events[activity] += size)));
    const rows = result.unknown_activities.map(({ name, near_match: match }) => {
      const at = positions.get(name) ?? -1;
      return { name: result.own_names[at], match, size: events[at] };
    }).filter(({ size }) => size > 0).sort((a, b) => b.size - a.size);
    byId("unknown").hidden = rows.length === 0;
    fill([["", "Activity"], ["", "Likely match in the model"], [".number", "Events"]], rows,
      ({ name, match, size }) => [name, match ?? "none", count(size)]);
  };
}

function uncheckedChart() {
  const fill = growingTable(byId("unchecked"), Infinity);
  byId("unchecked-hint").prepend(`${result.hints.unchecked} `);
  return (/** @type {Selected} */ { choice, unchecked }) => {
    const rows = choice.query.trim() === "" ? result.unchecked_cases : unchecked;
    byId("unchecked").hidden = rows.length === 0;
    fill([["", "Case"], [".number", "Events"]], rows, (each) => [each.case_id, count(each.events)]);
  };
}

/** What the check could not judge. */
export const leftOverCharts = () =>
  [...(result.unknown_activities.length > 0 ? [unknownChart()] : []), uncheckedChart()];

function drawAccount() {
  const { account, learnt } = result;
  fillFacts("account", [
    ["Given", account.given],
    ["Left out", account.left_out || "Nothing that this method can tell."],
    ["Who chose", account.chosen_by],
    ["To get more", account.how_to_get_more],
  ]);
  // Where one person held both inputs, no party learnt anything.
  byId("learnt").hidden = result.model_source === "net";
  learnt.model_owner.forEach((phrase) => byId("model-owner").append(element("li", phrase)));
  learnt.log_owner.forEach((phrase) => byId("log-owner").append(element("li", phrase)));
}

export function drawEvidence() {
  drawAccount();
  const { evidence, stats } = result;
  const traffic = `; ${bytesText(stats.bytes_sent)} sent and ${bytesText(stats.bytes_received)} received in ` +
    counted(stats.rounds, "round");
  const method = isTracked ? "tracking" : isAligned ? "alignments" : `token replay with ${result.counting} counting`;
  const inMethod = ["method", "engine", "counting", "disclose"];
  const options = Object.entries(evidence.options).filter(([name]) => !inMethod.includes(name));
  fillFacts("evidence", [
    ["Checked", `${evidence.time.replace("T", " ").replace("Z", " UTC")} by blindfit ${evidence.version}`],
    ["Method", `${result.engine} engine, ${method}`],
    ["Cost", `${count(Number(stats.seconds.toPrecision(2)))} s${stats.rounds > 0 ? traffic : ""}`],
    ["SHA-256 of the log", evidence.log_sha256],
    ["Fingerprint of the model", evidence.model_fingerprint || "not given"],
    ["Options", options.map(([name, value]) => `${name}: ${value}`).join("; ")],
  ]);
}
