// Small helpers for the page.

/**
 * The element that a selector finds, which must be of a type.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} within
 */
export function find(selector, type, within = document) {
  const element = within.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`The page has no ${type.name} at ${selector}`);
  return element;
}

/**
 * Leaves an unchanged text alone, so that a screen reader does not repeat it in each frame.
 * @param {string} selector
 * @param {string} text
 */
export function setText(selector, text) {
  const element = find(selector, HTMLElement);
  if (element.textContent !== text) element.textContent = text;
}

/** @param {string} name One of the colours in page.css. */
export function color(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** @param {number} number */
export function whole(number) {
  return Math.round(number).toLocaleString("en");
}

export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
