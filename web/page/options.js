// The form's fields as the library's options. A field's name is its option's keyword.
import { byId, element } from "../../src/report/with_net/page/script/dom.js";
import { count } from "../../src/report/with_net/page/script/wording.js";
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

/** What is wrong with the first date or number that is half typed or out of range, if any is. @param {string} id */
export function faultIn(id) {
  const field = fieldsIn(`#${id} input[name]`).find(({ validity }) => !validity.valid);
  if (field === undefined) {
    return null;
  }
  const wanted = field.type === "date" ? "a whole date" :
    `a whole number from ${count(Number(field.min))} to ${count(Number(field.max))}`;
  return `“${field.closest("label")?.textContent?.trim()}” must be ${wanted}, or empty`;
}

/** @returns {Options} */
export function allOptions() {
  const { fingerprint, method } = /** @type {import("../shared/types.js").Model} */ (chosenModel());
  return {
    ...optionsIn("log-step"),
    ...optionsIn("review-step"),
    method,
    activity_map: Object.fromEntries(state.map),
    ...state.accepted.has(fingerprint) ? { expect_model: fingerprint } : {},
  };
}

/** Gives a way to bring the fields back to how they are now. @param {string} id */
export function rememberFields(id) {
  const saved = fieldsIn(`#${id} :is([name], .choices)`).map((field) => ({
    field, value: field.value, checked: field.checked, children: [...field.children],
  }));
  return () => saved.forEach(({ field, value, checked, children }) => {
    field.replaceChildren(...children);
    if (field.name) {
      Object.assign(field, field.type === "checkbox" ? { checked } : { value });
    }
  });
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
