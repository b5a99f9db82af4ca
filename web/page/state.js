// What the user has given and chosen, beside what the form's fields hold. None of it is stored.

export const state = {
  /** @type {import("../shared/types.js").Model[]} Empty until the server has answered. */
  models: [],
  /** @type {Set<string>} The fingerprints of changed models that the user has accepted. */
  accepted: new Set(),
  /** How many requests for the offer are under way. */
  connecting: 0,
  hasLog: false,
  /** @type {Map<string, string>} From the log's activities to the model's. */
  map: new Map(),
  /** @type {Set<string>} */
  ignored: new Set(),
};

/** Says that the later steps are out of date. */
export const changed = () => dispatchEvent(new Event("inputs-changed"));
