// Step 2: the invitation, and what its server offers.
import { byId, element, fieldById } from "../../src/report/with_net/page/script/dom.js";
import { ask } from "./engine.js";
import { onFiles } from "./files.js";
import { showProblem } from "./messages.js";
import { modelsOfChosenName } from "./question.js";
import { changed, clearPassing, redraw, state, whileBusy } from "./state.js";

/** @type {import("../shared/types.js").Invitation | undefined} */
let invitation;
let hasQuota = false;
let callsForOffer = 0;
/** @type {import("../shared/types.js").Failure | null} Of the last call for the offer. */
let offerFailure = null;

function listModels() {
  const choice = fieldById("model");
  const names = [...new Set(state.models.map(({ name }) => name))];
  const wanted = names.includes(choice.value) ? choice.value : state.models.find(({ invited }) => invited)?.name;
  choice.replaceChildren(...names.map((name) => element("option", name, { value: name })));
  choice.value = wanted ?? names[0] ?? "";
}

/** A browser does not tell a page whether a server is down or distrusted, so the advice covers both. */
function drawConnection() {
  const { client, web } = /** @type {import("../shared/types.js").Invitation} */ (invitation);
  byId("invitation-status").textContent = callsForOffer > 0 ? `Asking ${web} …` :
    offerFailure ? "" : `Invited as ${client}, by ${web}.`;
  const failure = callsForOffer > 0 ? null : offerFailure;
  showProblem("invitation-problem", failure?.cancelled ? null : failure);
  byId("unreachable").hidden = !failure?.unavailable;
  byId("certificate-advice").hidden = !web.startsWith("wss:");
  byId("reconnect").hidden = !failure;
}

/** Asks the server what it offers now. */
export const connect = () => whileBusy(async () => {
  ++callsForOffer;
  drawConnection();
  try {
    /** @type {import("../shared/types.js").Offer} */
    const offer = await ask({ do: "connect" },
      ({ setback }) => setback && byId("invitation-status").replaceChildren(setback));
    [state.models, hasQuota, offerFailure] = [offer.models, offer.has_quota, null];
  } catch (failure) {
    offerFailure = /** @type {import("../shared/types.js").Failure} */ (failure);
    if (!offerFailure.unavailable && !offerFailure.cancelled) {  // A server that is down takes no work away.
      state.models = [];
    }
  }
  --callsForOffer;
  drawConnection();
  listModels();
  redraw();
});

/** Says whether the chosen model may be used. */
export function drawModel() {
  const model = modelsOfChosenName().at(0);
  const isAgreed = model !== undefined &&
    (model.invited === model.fingerprint || state.accepted.has(model.fingerprint));
  byId("model-choice").hidden = model === undefined;
  byId("model-changed").hidden = model === undefined || isAgreed;
  byId("invited-fingerprint").textContent = model?.invited ?? "none: the invitation does not list this model";
  byId("offered-fingerprint").textContent = model?.fingerprint ?? "";
  return isAgreed;
}

export function setUpInvitation() {
  onFiles("invitation-file", "invitation", async ([file]) => {
    invitation = await ask({ do: "invite", name: file.name, file });
    byId("invitation-name").textContent = file.name;
    state.models = [];
    redraw();
    await connect();
  });
  byId("reconnect").addEventListener("click", () => {
    clearPassing();
    connect();
  });
  // A quota may have changed while the user was away. Whether this call is made must not depend on the log.
  addEventListener("focus", () => {
    if (hasQuota && !offerFailure && callsForOffer === 0 && !state.isRunning) {
      connect();
    }
  });
  byId("accept-model").addEventListener("click", () => {
    state.accepted.add(modelsOfChosenName()[0].fingerprint);
    fieldById("model").focus();
    changed();
  });
}
