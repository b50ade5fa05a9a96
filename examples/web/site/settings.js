// The visitor's text and how it is to look, and pages that are laid out with them.

import { color, find, setText } from "./dom.js";
import { FontPicker } from "./fonts.js";
import { samples } from "./samples.js";
import { Library, Look } from "./wasm/playground.js";

/** @import { Page } from "./wasm/playground.js" */

/**
 * @typedef {object} Request
 * @property {number} size
 * @property {number} width
 * @property {number} pixelRatio
 * @property {string} [hinting] In place of the chosen mode.
 * @property {string} [plain] A text without markup, in place of the visitor's.
 */

export class Settings {
  library = new Library();
  #source = find("#source", HTMLTextAreaElement);
  #isMarkup = find("#is-markup", HTMLInputElement);
  #fonts;
  /** @type {Map<string, {key: string, page: Page}>} */
  #pages = new Map();

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#fonts = new FontPicker(this.library, onChange);
    for (const [name, markup] of Object.entries(samples)) {
      const button = Object.assign(document.createElement("button"), { type: "button", textContent: name });
      button.addEventListener("click", () => {
        this.#source.value = markup;
        this.#isMarkup.checked = true;
        onChange();
      });
      find("#samples", HTMLElement).append(button);
    }
    this.#source.value ||= samples.Welcome;
  }

  /** @param {Omit<Request, "width">} request */
  look({ size, pixelRatio, hinting = find("#hinting", HTMLSelectElement).value }) {
    return new Look(size, pixelRatio, color("ink"), hinting, find("#target :checked", HTMLInputElement).value);
  }

  /**
   * A page is kept until something about it changes, so that the renderer retains its quads.
   * @param {string} slot Has one page at a time.
   * @param {Request} request
   */
  page(slot, request) {
    const source = request.plain ?? this.#source.value;
    const isMarkup = request.plain === undefined && this.#isMarkup.checked;
    const choices = [find("#hinting", HTMLSelectElement).value, find("#target :checked", HTMLInputElement).value];
    const key = JSON.stringify([request, source, isMarkup, choices, color("ink"), this.#fonts.changes]);
    const kept = this.#pages.get(slot);
    if (kept?.key === key) return kept.page;
    const look = this.look(request);
    try {
      const page = this.library.layOut(source, isMarkup, look, request.width);
      kept?.page.free();
      this.#pages.set(slot, { key, page });
      if (request.plain === undefined) this.#report(page);
      return page;
    } finally {
      look.free();
    }
  }

  /** The visitor's text without its tags. */
  plainText() {
    return this.page("plain", { size: 16, width: 1000, pixelRatio: 1 }).text;
  }

  /** @param {Page} page */
  #report(page) {
    const missing = [...new Set(page.missing)];
    const shown = missing.slice(0, 8).join(" ") + (missing.length > 8 ? " …" : "");
    const problems = [page.mistake, shown && `No font here has ${shown}. Drop in one that does.`];
    setText("#source-problem", problems.filter(Boolean).join("\n"));
  }
}
