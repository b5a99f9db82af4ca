// Carries one call over WebSockets. The module says what to send, and whether to try again. This is the page's only
// use of the network.
import { call, callForBytes, EngineError } from "./module.js";
import { zeroHelpers } from "./zeros.js";

/** @typedef {import("../shared/types.js").Invitation} Invitation */
/** @typedef {(progress: import("../shared/types.js").Progress) => void} Listener */
/** @typedef {{ending: string | null, connected: boolean}} Break */

const CONNECT_MILLISECONDS = 15_000;
// A script sees no pings, so only a long silence shows that the link is dead.
const SILENCE_MILLISECONDS = 120_000;
const PROGRESS_MILLISECONDS = 500;

const cancelled = () => new EngineError({ text: "cancelled", cancelled: true });

/**
 * Resolves to null once the call is done.
 * @param {Invitation} invitation @param {AbortSignal} signal @param {Listener} tell
 * @returns {Promise<Break | null>}
 */
function attempt(invitation, signal, tell) {
  call({ do: "attempt" });
  const socket = new WebSocket(invitation.web, invitation.subprotocol);
  socket.binaryType = "arraybuffer";
  // Unlike a timer, a message to oneself is not slowed in a background tab, and lets the socket's events in between.
  const idle = new MessageChannel();
  /** @type {Break} */
  const broken = { ending: null, connected: false };
  let [quietSince, toldAt, unsent, isWorkingAhead] = [performance.now(), -Infinity, 0, false];

  return new Promise((resolve, reject) => {
    /** @param {() => void} settle */
    function end(settle) {
      socket.onopen = socket.onmessage = socket.onclose = idle.port1.onmessage = signal.onabort = null;
      clearInterval(watch);
      idle.port1.close();
      socket.close();
      helpers.dismiss();
      settle();
    }
    /** @template Event @param {(event: Event) => void} work */
    const guarded = (work) => (/** @type {Event} */ event) => {
      try {
        work(event);
      } catch (error) {
        end(() => reject(error));
      }
    };
    const helpers = zeroHelpers(guarded);
    function sendAll() {
      for (let message; (message = callForBytes({ do: "send" })).length > 0;) {
        socket.send(message);
      }
      quietSince = performance.now();
      if (!helpers.order() && !isWorkingAhead) {
        isWorkingAhead = true;
        idle.port2.postMessage(null);
      }
    }
    const watch = setInterval(() => {
      quietSince = socket.bufferedAmount === unsent ? quietSince : performance.now();
      unsent = socket.bufferedAmount;
      if (performance.now() - quietSince > (broken.connected ? SILENCE_MILLISECONDS : CONNECT_MILLISECONDS)) {
        end(() => resolve(broken));
      }
    }, 1000);

    signal.onabort = () => end(() => reject(cancelled()));
    socket.onclose = () => end(() => resolve(broken));
    socket.onopen = guarded(() => {
      broken.connected = true;
      sendAll();
    });
    socket.onmessage = guarded((/** @type {MessageEvent} */ { data }) => {
      if (typeof data === "string") {
        return end(() => resolve({ ...broken, ending: data }));
      }
      const { done, share } = call({ do: "receive" }, new Uint8Array(data));
      if (done || performance.now() - toldAt > PROGRESS_MILLISECONDS) {
        toldAt = performance.now();
        tell({ share });
      }
      return done ? end(() => resolve(null)) : sendAll();
    });
    idle.port1.onmessage = guarded(() => {
      isWorkingAhead = call({ do: "zeros", step: "make_here" });
      if (isWorkingAhead) {
        idle.port2.postMessage(null);
      }
    });
  });
}

/** @param {number} seconds @param {AbortSignal} signal */
const pause = (seconds, signal) => new Promise((resolve) => {
  setTimeout(resolve, 1000 * seconds);
  signal.onabort = resolve;
});

/**
 * Runs the call that the module has begun.
 * @param {Invitation} invitation @param {AbortSignal} signal @param {Listener} tell
 */
export async function carryCall(invitation, signal, tell) {
  while (!signal.aborted) {
    const broken = await attempt(invitation, signal, tell);
    if (broken === null) {
      return;
    }
    const { seconds, text } = call({ do: "fail", ...broken });
    tell({ setback: broken.connected ? text : "The server does not answer. Trying again." });
    await pause(seconds, signal);
  }
  throw cancelled();
}
