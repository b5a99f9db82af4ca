// Step 1: the invitation, and what its server offers.
import { byId, element, fieldById } from "../../src/report/with_net/page/script/dom.js";
import { ask, cancel } from "./engine.js";
import { onFiles } from "./files.js";
import { showProblem } from "./messages.js";
import { chosenModel } from "./options.js";
import { changed, state } from "./state.js";

/** @type {import("../shared/types.js").Invitation | undefined} */
let invitation;

/** A browser does not tell a page whether a server is down or distrusted, so the advice covers both. */
function adviseOnReaching() {
  byId("unreachable").hidden = false;
  byId("certificate-advice").hidden = !invitation?.web.startsWith("wss:");
}

/** Asks the server what it offers now. */
export async function connect() {
  const status = byId("invitation-status");
  showProblem("invitation-problem", null);
  byId("unreachable").hidden = true;
  status.textContent = `Asking ${invitation?.web} …`;
  ++state.connecting;
  fieldById("start").disabled = true;
  try {
    state.models = await ask({ do: "connect" }, ({ setback }) => setback && status.replaceChildren(setback));
    status.textContent = `Invited as ${invitation?.client}, by ${invitation?.web}.`;
  } catch (failure) {
    const { unavailable, cancelled } = /** @type {import("../shared/types.js").Failure} */ (failure);
    state.models = unavailable ? state.models : [];  // A server that is down takes none of the user's work away.
    status.textContent = "";
    showProblem("invitation-problem", cancelled ? null : failure);
    if (unavailable) {
      adviseOnReaching();
    }
  }
  --state.connecting;
  const choice = fieldById("model");
  const names = [...new Set(state.models.map(({ name }) => name))];
  const wanted = names.includes(choice.value) ? choice.value : state.models.find(({ invited }) => invited)?.name;
  choice.replaceChildren(...names.map((name) => element("option", name)));
  choice.value = wanted ?? names[0] ?? "";
  changed();
}

/** Says whether the chosen model may be used. */
export function drawModel() {
  const model = chosenModel();
  const isAgreed = model !== undefined &&
    (model.invited === model.fingerprint || state.accepted.has(model.fingerprint));
  byId("model-choice").hidden = model === undefined;
  byId("model-changed").hidden = model === undefined || isAgreed;
  byId("invited-fingerprint").textContent = model?.invited ?? "none: the invitation does not list this model";
  byId("offered-fingerprint").textContent = model?.fingerprint ?? "";
  for (const method of ["replay", "alignments", "track"]) {
    const isOffered = state.models.some((each) => each.name === model?.name && each.method === method);
    Object.assign(fieldById(method), { disabled: !isOffered, checked: method === (model?.method ?? "replay") });
  }
  return isAgreed;
}

export function setUpInvitation() {
  onFiles("invitation-file", async ([file]) => {
    cancel();
    try {
      invitation = await ask({ do: "invite", name: file.name, file });
      state.models = [];
      await connect();
    } catch (failure) {
      state.models = [];
      byId("invitation-status").textContent = "";
      byId("unreachable").hidden = true;
      showProblem("invitation-problem", failure);
      changed();
    }
  });
  byId("reconnect").addEventListener("click", connect);
  byId("accept-model").addEventListener("click", () => {
    state.accepted.add(chosenModel()?.fingerprint ?? "");
    fieldById("model").focus();
    changed();
  });
}
