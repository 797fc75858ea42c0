// Says how old the chosen layer is, if it follows a table or a feed.
import { element, write } from "./page.js";

/** @type {[string, number][]} */
const UNITS = [
  ["days", 86_400],
  ["h", 3_600],
  ["min", 60],
];

/** @param {import("./api.js").Following | undefined} following */
export function showAge(following) {
  element("following").hidden = !following;
  if (following) {
    const age =
      following.age_seconds === null ? "Not yet loaded" : `${brief(following.age_seconds)} old`;
    const stopped = following.active ? "" : ". Its follower is not running.";
    write("following", `${age}, from ${following.source}${stopped}`, stopped ? "changed" : "");
  }
}

/** @param {number} seconds */
function brief(seconds) {
  const [unit, size] = UNITS.find(([, each]) => seconds >= 2 * each) ?? ["s", 1];
  return `${Math.floor(seconds / size)} ${unit}`;
}
