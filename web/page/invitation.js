// Step 2: the invitation, and what its server offers.
import { byId, element, fieldById } from "../../src/report/with_net/page/script/dom.js";
import { ask, cancel } from "./engine.js";
import { onFiles } from "./files.js";
import { showProblem } from "./messages.js";
import { modelsOfChosenName } from "./question.js";
import { changed, clearPassing, redraw, state, whileBusy } from "./state.js";

const PATIENCE_MILLISECONDS = 2000;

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

/**
 * Cancels the call under way if it keeps the user waiting for something else. That follows from what the user does,
 * and never from the log.
 * @param {AbortSignal} ended
 */
function giveWayToUser(ended) {
  let timer = 0;
  for (const kind of ["click", "input", "change", "drop"]) {
    addEventListener(kind, ({ target }) => {
      if (kind !== "click" || target instanceof HTMLButtonElement) {
        timer ||= setInterval(cancel, PATIENCE_MILLISECONDS);  // The worker may not have begun the call yet.
      }
    }, { capture: true, signal: ended });
  }
  ended.addEventListener("abort", () => clearInterval(timer));
}

/** Asks the server what it offers now. A call that the user did not ask for gives way to what they do ask for. */
export const connect = ({ inBackground = false } = {}) => whileBusy(async () => {
  const underWay = new AbortController();
  if (inBackground) {
    giveWayToUser(underWay.signal);
  }
  ++callsForOffer;
  drawConnection();
  try {
    /** @type {import("../shared/types.js").Offer} */
    const offer = await ask({ do: "connect" },
      ({ setback }) => setback && byId("invitation-status").replaceChildren(setback));
    [state.models, hasQuota, offerFailure] = [offer.models, offer.has_quota, null];
  } catch (reason) {
    const failure = /** @type {import("../shared/types.js").Failure} */ (reason);
    offerFailure = inBackground && failure.cancelled ? offerFailure : failure;
    if (!failure.unavailable && !failure.cancelled) {  // A server that is down takes no work away.
      state.models = [];
    }
  }
  underWay.abort();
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
      connect({ inBackground: true });
    }
  });
  byId("accept-model").addEventListener("click", () => {
    state.accepted.add(modelsOfChosenName()[0].fingerprint);
    fieldById("model").focus();
    changed();
  });
}
