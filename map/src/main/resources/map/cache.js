import { contains, mayAlter } from "./geometry.js";

/**
 * @import {Answer, Position, Report} from "./api.js"
 * @import {Reports} from "./reports.js"
 */

const MAX_ANSWERS = 600;

/** The answers to one query, found by their scopes and dropped by reports. */
export class ScopeCache {
  /** @type {Answer[]} */
  answers = [];

  #reports;

  /** @param {Reports} reports */
  constructor(reports) {
    this.#reports = reports;
  }

  /** @param {Position} position */
  find(position) {
    return this.answers.findLast((answer) => contains(answer.scope, position));
  }

  /** @param {Answer} answer */
  add(answer) {
    // A report that overtook the answer may have named it, and will not come again.
    if (answer.epoch === this.#reports.epoch && answer.revision >= this.#reports.revision) {
      this.answers = [...this.answers.slice(1 - MAX_ANSWERS), answer];
    }
  }

  /**
   * Drops what the report may have altered, and returns that.
   * @param {Report} report
   */
  invalidate(report) {
    const dropped = this.answers.filter(
      (answer) =>
        report.reset ||
        (answer.revision < report.revision &&
          report.changes.some(
            (change) =>
              change.layer_id === answer.layer_id &&
              change.boxes.some((box) => mayAlter(answer, box)),
          )),
    );
    this.answers = this.answers.filter((answer) => !dropped.includes(answer));
    return dropped;
  }
}
