// What the user has given and chosen, beside what the form's fields hold, and when it is drawn. None of it is stored.
import { byId } from "../../src/report/with_net/page/script/dom.js";

/** As in a map's file. */
export const IGNORE_MARK = "(ignore)";

export const state = {
  /** @type {import("../shared/types.js").Model[]} Empty until the server has answered. */
  models: [],
  /** @type {Set<string>} The fingerprints of changed models that the user has accepted. */
  accepted: new Set(),
  /** Empty while there is no log. */
  logName: "",
  logsGiven: 0,
  /** @type {Map<string, string>} From the log's activities to the model's, or to IGNORE_MARK. */
  map: new Map(),
  /** @type {import("../shared/types.js").Plan | null} The one that is shown, if it can start. */
  plan: null,
  /** How often the user has done something. */
  actions: 0,
  hasStarted: false,
  isRunning: false,
};

/** Says that the steps are out of date. */
export const redraw = () => dispatchEvent(new Event("inputs-changed"));

/** What was said about the user's last action goes with the next. */
export function clearPassing() {
  ++state.actions;
  document.querySelectorAll(".passing").forEach((message) => message.replaceChildren());
  byId("doubts").hidden = true;
}

/** The user has changed something. */
export function changed() {
  clearPassing();
  redraw();
}

/** @type {Set<Promise<void>>} */
const underWay = new Set();

/** For all work that may change what Start would run. @param {() => Promise<void>} work */
export function whileBusy(work) {
  byId("steps").setAttribute("aria-busy", "true");
  const done = work().finally(() => {
    underWay.delete(done);
    byId("steps").setAttribute("aria-busy", String(underWay.size > 0));
  });
  underWay.add(done);
  return done;
}

export async function allDrawn() {
  while (underWay.size > 0) {
    await Promise.all(underWay);
  }
}

let press = Promise.resolve();

/** While a button is held down, nothing may move it from under the pointer, or its click would be lost. */
export const pressEnded = () => press;

/** @param {HTMLElement} button */
export function holdStillFor(button) {
  button.addEventListener("pointerdown", () => {
    const listening = new AbortController();
    press = new Promise((resolve) => {
      for (const kind of ["pointerup", "pointercancel", "contextmenu", "blur"]) {
        addEventListener(kind, () => setTimeout(resolve), { signal: listening.signal });
      }
    }).then(() => listening.abort());
  });
}
