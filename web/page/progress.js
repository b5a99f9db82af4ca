// The share of a run that is done, and the time left.
import { byId } from "../../src/report/with_net/page/script/dom.js";
import { duration } from "./messages.js";

const QUIET_SECONDS = 5;

/** Draws a run's progress until `stop` is called. The time left follows the pace since the first news. */
export function watchProgress() {
  /** @typedef {{seconds: number, share: number}} News */
  /** @type {{first: News, last: News} | undefined} Absent until the first, and after a setback. */
  let news;
  const now = () => performance.now() / 1000;

  /** @param {{first: News, last: News}} known */
  function outlook({ first, last }) {
    const quiet = now() - last.seconds;
    if (quiet > QUIET_SECONDS) {
      return `, and no answer from the server for ${duration(quiet)}`;
    }
    const [seconds, gained] = [last.seconds - first.seconds, last.share - first.share];
    return seconds > 2 && gained > 0 ? `, about ${duration(seconds * (1 - last.share) / gained)} left` : "";
  }
  function draw() {
    byId("time-left").textContent = news ? `${Math.floor(100 * news.last.share)}%${outlook(news)}` : "";
  }
  /** @param {import("../shared/types.js").Progress} progress */
  function tell({ share, setback }) {
    const status = setback ?? "Checking. Keep this tab open.";
    if (byId("run-status").textContent !== status) {
      byId("run-status").textContent = status;
    }
    if (share === undefined) {
      news = undefined;
    } else {
      const last = { seconds: now(), share };
      news = { first: news?.first ?? last, last };
      byId("progress").setAttribute("value", String(share));
    }
    draw();
  }

  byId("progress").removeAttribute("value");
  byId("run-status").textContent = "Connecting …";
  draw();
  const ticks = setInterval(draw, 1000);
  return { tell, stop: () => clearInterval(ticks) };
}
