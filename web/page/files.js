// Files that come in and go out.
import { element, fieldById } from "../../src/report/with_net/page/script/dom.js";

/**
 * Hears of the files that are chosen in a field, or dropped on its label.
 * @param {string} id @param {(files: File[]) => void} take
 */
export function onFiles(id, take) {
  const field = fieldById(id);
  const zone = /** @type {HTMLElement} */ (field.parentElement);
  /** @param {FileList | null | undefined} list */
  function takeAll(list) {
    const files = [...list ?? []].slice(0, field.multiple ? Infinity : 1);
    if (files.length > 0 && !field.matches(":disabled")) {
      zone.querySelector(".chosen")?.replaceChildren(files.map(({ name }) => name).join(", "));
      take(files);
    }
  }
  field.addEventListener("change", () => {
    takeAll(field.files);
    field.value = "";  // So that a file which was mended can be chosen again.
  });
  zone.addEventListener("dragover", () => zone.classList.add("over"));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    zone.classList.remove("over");
    takeAll(event.dataTransfer?.files);
  });
}

/** A file that misses its place must not replace the page. */
export function catchStrayDrops() {
  for (const kind of ["dragover", "drop"]) {
    addEventListener(kind, (event) => event.preventDefault());
  }
}

/** @param {string} name @param {Blob | string} content */
export function saveFile(name, content) {
  // The byte-order mark tells Excel that a table is UTF-8.
  const href = URL.createObjectURL(new Blob([name.endsWith(".csv") ? "\ufeff" : "", content]));
  element("a", [], { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
