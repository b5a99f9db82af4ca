// Files that come in and go out.
import { element, fieldById } from "../../src/report/with_net/page/script/dom.js";
import { ask, cancel } from "./engine.js";
import { fileNames, Refusal, showProblem } from "./messages.js";
import { clearPassing, redraw, whileBusy } from "./state.js";

/** @typedef {import("../shared/types.js").FileKind} FileKind */

const TELLING_BYTES = 65_536;

/** Files are taken in turn, so that those of two logs do not mix. */
let lastTaken = Promise.resolve();

/** @type {Record<FileKind, string>} */
const WHERE_IT_GOES = {
  invitation: "is an invitation; it goes under “Your invitation”",
  log: "looks like a log; it goes under “Your log”, which follows the invitation",
  map: "is an activity map; once your log is read, open it with “Load a map”",
  model: "is a process model; this page takes none, since the model stays with its owner, who sends you an invitation",
  report: "is a saved report; to read it, open it in a tab of its own",
  result: "is the result of an earlier check; once your log is read, it goes under “More options”, “Reuse”",
};

/** Rejects with a Failure if the file is surely something else. @param {File} file @param {FileKind} wanted */
async function requireKind(file, wanted) {
  /** @type {FileKind | null} */
  const kind = await ask({ do: "recognise", file: new File([file.slice(0, TELLING_BYTES)], file.name) });
  if (wanted === "map" && /\.xls[xm]$/iu.test(file.name)) {
    throw new Refusal(`${file.name} is a workbook, but a map must be a CSV file; save it as one. ` +
      "A log goes under “Your log”");
  }
  if (kind !== null && kind !== wanted) {
    throw new Refusal(`${file.name} ${WHERE_IT_GOES[kind]}`);
  }
}

/**
 * Hears of the files that are chosen in a field, or dropped on its label. If they are refused, the element
 * `${id}-refusal` says why.
 * @param {string} id @param {FileKind} kind @param {(files: File[]) => Promise<void>} take Rejects with a Failure.
 */
export function onFiles(id, kind, take) {
  const field = fieldById(id);
  const zone = /** @type {HTMLElement} */ (field.parentElement);
  /** @param {FileList | null | undefined} list */
  function takeAll(list) {
    const files = [...list ?? []].slice(0, field.multiple ? Infinity : 1);
    if (files.length === 0 || field.matches(":disabled")) {
      return;
    }
    clearPassing();
    files.forEach(({ name }) => fileNames.add(name));
    if (kind === "invitation") {
      cancel();  // The server of the one before may be slow to answer.
    }
    const before = lastTaken;
    lastTaken = whileBusy(async () => {
      await before;
      try {
        await Promise.all(files.map((file) => requireKind(file, kind)));
        await take(files);
      } catch (failure) {
        showProblem(`${id}-refusal`, failure);
      }
      redraw();
    });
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
