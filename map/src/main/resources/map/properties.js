// The form in which a feature's properties are edited.
import { create, element } from "./page.js";

/** @type {{name: HTMLInputElement | string, value: HTMLInputElement, before: unknown}[]} */
let fields = [];

/** @param {unknown} value */
const textOf = (value) => (typeof value === "string" ? value : JSON.stringify(value));

/** @type {(value: string, label: string, placeholder: string) => HTMLInputElement} */
const field = (value, label, placeholder) =>
  Object.assign(document.createElement("input"), {
    defaultValue: value,
    ariaLabel: label,
    placeholder,
  });

/** @param {Record<string, unknown>} properties */
export function showProperties(properties) {
  fields = [
    ...Object.entries(properties).map(([name, before]) => ({
      name,
      value: field(textOf(before), name, "removed"),
      before,
    })),
    {
      name: field("", "New name", "new name"),
      value: field("", "New value", "value"),
      before: undefined,
    },
  ];
  element("selection-properties").replaceChildren(
    ...fields.flatMap(({ name, value }) => [
      typeof name === "string" ? create("span", name) : name,
      value,
    ]),
  );
}

/** The fields that were changed, as a JSON object. Numbers go as they were typed, so none loses digits. */
export function changedProperties() {
  const members = fields.flatMap(({ name, value, before }) => {
    const key = typeof name === "string" ? name : name.value.trim();
    // A field drops line breaks, so it is held against what it showed at first.
    const isChanged = key && value.value !== value.defaultValue.replace(/[\r\n]/g, "");
    return isChanged ? [`${JSON.stringify(key)}:${jsonOf(value.value, before)}`] : [];
  });
  return `{${members.join()}}`;
}

/**
 * An empty field removes its property. Text stays text, so that a postal code keeps its type.
 * @type {(typed: string, before: unknown) => string}
 */
function jsonOf(typed, before) {
  if (!typed) {
    return "null";
  }
  return typeof before !== "string" && isJson(typed) ? typed : JSON.stringify(typed);
}

/** @param {string} text */
function isJson(text) {
  try {
    return JSON.parse(text) !== null;
  } catch {
    return false;
  }
}
