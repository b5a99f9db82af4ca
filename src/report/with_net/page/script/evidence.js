// The foot of the page: unmatched activities, what the result holds, what each party learnt, and the evidence.
import { isAligned, isTracked, result } from "./data.js";
import { byId, element, growingTable } from "./dom.js";
import { bytesText, count, counted } from "./wording.js";

/** Leaves out the facts that are empty. @param {string} id @param {string[][]} facts */
function fillFacts(id, facts) {
  for (const [title, value] of facts.filter(([, text]) => text)) {
    byId(id).append(element("dt", title), element("dd", value));
  }
}

function drawUnknownActivities() {
  const ownNames = new Map(result.activities.map((name, i) => [name, result.own_names[i]]));
  byId("unknown").hidden = result.unknown_activities.length === 0;
  byId("unknown").append(...growingTable(
    [["", "Activity"], ["", "Likely match in the model"], [".number", "Events"]], result.unknown_activities,
    ({ name, near_match: match, events }) => [ownNames.get(name) ?? name, match ?? "none", count(events)]));
}

function drawUncheckedCases() {
  byId("unchecked").hidden = result.unchecked_cases.length === 0;
  byId("unchecked").append(...growingTable(
    [["", "Case"], [".number", "Events"]], result.unchecked_cases, (each) => [each.case_id, count(each.events)]));
}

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
  drawUnknownActivities();
  drawUncheckedCases();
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
