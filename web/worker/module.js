// Calls the WebAssembly module, whose entries are in src/tab/exports.cpp.

/**
 * @typedef {object} Module
 * @property {Uint8Array} HEAPU8
 * @property {(bytes: number) => number} _tab_input
 * @property {(requestBytes: number) => number} _tab_call
 * @property {() => number} _tab_output
 * @property {() => number} _tab_output_size
 */

export class EngineError extends Error {
  /** @param {import("../shared/types.js").Failure} failure */
  constructor(failure) {
    super(failure.text);
    this.failure = failure;
  }
}

/** @type {Module} */
let module;

/** @type {Uint8Array} */
let binary;

export const moduleBinary = () => binary;

/** @param {Uint8Array} wasmBinary */
export async function startModule(wasmBinary) {
  // The compiler's script, which the build puts first, defines this.
  const { loadEngine } = /** @type {{loadEngine: (settings: object) => Promise<Module>}} */ (
    /** @type {unknown} */ (globalThis));
  binary = wasmBinary;
  module = await loadEngine({ wasmBinary, locateFile: () => "inline" });
}

/** @param {object} request @param {Uint8Array} bytes */
export function callForBytes(request, bytes = new Uint8Array()) {
  const json = new TextEncoder().encode(JSON.stringify(request));
  const input = bytes.length < 2 ** 31 ? module._tab_input(bytes.length + json.length) >>> 0 : 0;
  if (input === 0) {
    throw new EngineError({ text: "the file is too large for a browser; zip it, or use the blindfit command" });
  }
  module.HEAPU8.set(bytes, input);
  module.HEAPU8.set(json, input + bytes.length);
  const failed = module._tab_call(json.length);
  const start = module._tab_output() >>> 0;
  const output = module.HEAPU8.slice(start, start + (module._tab_output_size() >>> 0));
  module.HEAPU8.fill(0, start, start + output.length);  // It may be a key.
  if (failed) {
    throw new EngineError(JSON.parse(new TextDecoder().decode(output)));
  }
  return output;
}

/** @param {object} request @param {Uint8Array} [bytes] */
export const call = (request, bytes) => JSON.parse(new TextDecoder().decode(callForBytes(request, bytes)));
