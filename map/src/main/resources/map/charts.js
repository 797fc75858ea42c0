import { element, percent, write } from "./page.js";

/** @typedef {{queries: number, hits: number, sent: number, polled: number}} Totals */

const SAMPLES = 60;
const HEIGHT = 64;
const LABEL_WIDTH = 62;

/** One source's totals over the last minute, a sample a second. */
export class History {
  /** @type {Totals[]} */
  #samples = [];
  #unit;

  /** @param {"Bytes" | "Requests"} unit What is sent, and what polling would send. */
  constructor(unit) {
    this.#unit = unit;
  }

  /** @param {Totals} totals */
  add({ queries, hits, sent, polled }) {
    const restarted = queries < (this.#samples.at(-1)?.queries ?? 0);
    this.#samples = [
      ...(restarted ? [] : this.#samples.slice(1 - SAMPLES)),
      { queries, hits, sent, polled },
    ];
  }

  draw() {
    const samples = this.#samples;
    const { queries, hits, ...last } = samples.at(-1) ?? {
      queries: 0,
      hits: 0,
      sent: 0,
      polled: 0,
    };
    const top = Math.max(1, last.sent, last.polled);
    write("hit-ratio", queries ? percent(hits / queries) : "–");
    write("saved-unit", `${this.#unit} against polling`);
    write(
      "saved",
      last.polled ? `${(last.sent / last.polled).toFixed(2)} ×` : "–",
      last.sent > last.polled ? "miss" : "hit",
    );

    const ratios = samples.map((sample) => sample.hits / Math.max(1, sample.queries));
    const hitChart = new Chart("hit-chart", samples.length);
    hitChart.fill(
      ratios,
      ratios.map(() => 0),
      "hit",
    );
    hitChart.line(ratios, "hit");
    hitChart.label("100 %", 1, "");
    hitChart.label("0", 0, "");

    const polled = samples.map((sample) => sample.polled / top);
    const sent = samples.map((sample) => sample.sent / top);
    const savedChart = new Chart("saved-chart", samples.length);
    savedChart.fill(polled, sent, "hit");
    savedChart.line(polled, "offline");
    savedChart.line(sent, "miss");
    savedChart.label("polling", 1, "");
    savedChart.label(brief(last.polled), 0.78, "");
    savedChart.label("used", 0.22, "miss");
    savedChart.label(brief(last.sent), 0, "miss");
  }
}

/** @param {number} count */
const brief = (count) =>
  count.toLocaleString("en", { notation: count < 1e5 ? "standard" : "compact" });

/** Series of values from 0 to 1, drawn afresh into an SVG element. */
class Chart {
  #svg;
  #width;
  #step;

  /**
   * @param {string} id
   * @param {number} samples
   */
  constructor(id, samples) {
    this.#svg = element(id);
    this.#svg.replaceChildren();
    this.#width = this.#svg.clientWidth - LABEL_WIDTH;
    this.#step = this.#width / Math.max(1, samples - 1);
    this.#add("path", {
      class: "axis",
      d: `M0 ${heightOf(1)}h${this.#width}M0 ${heightOf(0)}h${this.#width}`,
    });
  }

  /** @type {(values: number[], tone: string) => void} */
  line = (values, tone) => {
    this.#add("polyline", { class: `line ${tone}`, points: this.#points(values).join(" ") });
  };

  /** @type {(upper: number[], lower: number[], tone: string) => void} */
  fill = (upper, lower, tone) => {
    const points = [...this.#points(upper), ...this.#points(lower).reverse()];
    this.#add("polygon", { class: `area ${tone}`, points: points.join(" ") });
  };

  /** @type {(text: string, value: number, tone: string) => void} */
  label = (text, value, tone) => {
    this.#add("text", { class: tone, x: this.#width + 8, y: heightOf(value) + 4 }).textContent =
      text;
  };

  /** @param {number[]} values */
  #points(values) {
    return values.map((value, i) => `${i * this.#step},${heightOf(value)}`);
  }

  /**
   * @param {string} tag
   * @param {Record<string, string | number>} attributes
   */
  #add(tag, attributes) {
    const child = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) {
      child.setAttribute(name, `${value}`);
    }
    return this.#svg.appendChild(child);
  }
}

/** @param {number} value */
const heightOf = (value) => HEIGHT - 5 - Math.min(1, value) * (HEIGHT - 12);
