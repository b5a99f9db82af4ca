// The form's fields as the library's options. A field's name is its option's keyword.
import { byId, element } from "../../src/report/with_net/page/script/dom.js";
import { chosenModel } from "./question.js";
import { state } from "./state.js";

/** @typedef {import("../shared/types.js").Options} Options */

/** @param {string} selector */
const fieldsIn = (selector) => /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll(selector)]);

/** Those that are left empty are left out. @param {string} id Of the element that holds the fields. */
export function optionsIn(id) {
  /** @type {Options} */
  const options = {};
  for (const field of fieldsIn(`#${id} [name]`)) {
    const { name, type, value, checked } = field;
    if (field.closest(".choices")) {
      options[name] = [.../** @type {string[]} */ (options[name] ?? []), ...checked ? [value] : []];
    } else if (type === "checkbox") {
      options[name] = checked;
    } else if (value !== "") {
      options[name] = type === "number" ? Number(value) : value;
    }
  }
  return options;
}

/** @returns {Options} */
export function allOptions() {
  const { fingerprint, method } = /** @type {import("../shared/types.js").Model} */ (chosenModel());
  return {
    ...optionsIn("log-step"),
    ...optionsIn("more-options"),
    method,
    activity_map: Object.fromEntries(state.map),
    ...state.accepted.has(fingerprint) ? { expect_model: fingerprint } : {},
  };
}

/** Puts back the fields that fit only one file. @param {string} id */
export function clearFields(id) {
  for (const field of fieldsIn(`#${id} [name]`)) {
    Object.assign(field, field.type === "checkbox" ? { checked: false } : { value: "" });
  }
}

/**
 * A box to tick for each value, unless they are there already. What was ticked stays so.
 * @param {string} id Also the option's keyword. @param {string[]} values
 */
export function offerChoices(id, values) {
  const boxes = fieldsIn(`#${id} input`);
  if (JSON.stringify(boxes.map(({ value }) => value)) === JSON.stringify(values)) {
    return;
  }
  const ticked = new Set(boxes.filter(({ checked }) => checked).map(({ value }) => value));
  byId(id).replaceChildren(...values.map((value) => element("label", [
    element("input", [], { type: "checkbox", name: id, value, ...ticked.has(value) ? { checked: "" } : {} }),
    element("bdi", value),
  ])));
}
