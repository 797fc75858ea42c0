// The page's elements. Text goes in through textContent alone, so it is never read as HTML.

const NOTICE_MILLIS = 6000;
const MAX_LOGGED_LINES = 4;
let noticeTimer = 0;

/** @param {string} id */
export const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
export const input = (id) => /** @type {HTMLInputElement} */ (element(id));

/** @param {number} count */
export const counted = (count) => count.toLocaleString("en");

/** @param {number} share */
export const percent = (share) => `${(100 * share).toFixed(1)} %`;

/** @param {string} name A custom property of the style sheet, for what is drawn on a canvas. */
export const color = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);

/**
 * @param {string} id
 * @param {string} text
 * @param {string} [className]
 */
export function write(id, text, className) {
  element(id).textContent = text;
  element(id).className = className ?? element(id).className;
}

/**
 * @param {string} tag
 * @param {string} text
 */
export function create(tag, text) {
  return Object.assign(document.createElement(tag), { textContent: text });
}

/**
 * Puts a line at the top of a list, which keeps only the last few.
 * @param {string} id
 * @param {string} text
 */
export function log(id, text) {
  const kept = [...element(id).querySelectorAll("li:not(.quiet)")].slice(0, MAX_LOGGED_LINES - 1);
  element(id).replaceChildren(create("li", text), ...kept);
}

/** @param {string} text Empty for none. */
export function hint(text) {
  write("hint", text);
  element("hint").hidden = !text;
}

/** @param {unknown} failure */
export function complain(failure) {
  write("notice", failure instanceof Error ? failure.message : String(failure));
  element("notice").hidden = false;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => {
    element("notice").hidden = true;
  }, NOTICE_MILLIS);
}

/** @param {string} property */
export const isName = (property) => /^(name|nom|nombre|nome|naam|title|label)$/i.test(property);

/** @param {{id: string, properties: Readonly<Record<string, unknown>>}} feature */
export function nameOf(feature) {
  const texts = Object.entries(feature.properties).filter(([, value]) => typeof value === "string");
  const named = texts.find(([key]) => isName(key));
  return String((named ?? texts[0])?.[1] ?? feature.id);
}

/**
 * Makes a task run one at a time: calls that come while it runs are met by one more run.
 * @param {() => Promise<void>} task
 */
export function coalesced(task) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    while (wanted && !running) {
      wanted = false;
      running = true;
      await task().catch(complain);
      running = false;
    }
  };
}
