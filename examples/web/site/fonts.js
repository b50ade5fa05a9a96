// Choosing a font, and opening the visitor's. A file is read into memory and goes nowhere else.

import { find, messageOf, setText } from "./dom.js";

/** @import { Library } from "./wasm/playground.js" */

/** Larger than any font, and small enough for the module's memory. */
const MAX_BYTES = 256 << 20;

export class FontPicker {
  /** Counts up whenever text would look different. */
  changes = 0;
  #list = find("#font", HTMLSelectElement);
  #library;
  #onChange;

  /**
   * @param {Library} library
   * @param {() => void} onChange
   */
  constructor(library, onChange) {
    this.#library = library;
    this.#onChange = onChange;
    this.#choose(0);
    this.#list.addEventListener("change", () => this.#choose(this.#list.selectedIndex));
    const input = find("#font-file", HTMLInputElement);
    input.addEventListener("change", async () => {
      await this.#open([...(input.files ?? [])]);
      input.value = "";
    });
    this.#acceptDrops();
  }

  #acceptDrops() {
    const cover = find("#drop-cover", HTMLElement);
    const hasFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
    const accept = (/** @type {DragEvent} */ event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      cover.hidden = false;
    };
    // Without the first, a drop just after the file has come over another element is refused.
    addEventListener("dragenter", accept);
    addEventListener("dragover", accept);
    addEventListener("dragleave", (event) => {
      if (!event.relatedTarget) cover.hidden = true;
    });
    addEventListener("drop", (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      cover.hidden = true;
      void this.#open([...(event.dataTransfer?.files ?? [])]);
    });
  }

  /** @param {File[]} files */
  async #open(files) {
    const problems = [];
    for (const file of files) {
      try {
        if (file.size > MAX_BYTES) throw new Error("it is over 256 MiB");
        this.#choose(this.#library.add(new Uint8Array(await file.arrayBuffer())));
      } catch (error) {
        problems.push(`“${file.name}” is not a font that gridfit can open: ${messageOf(error)}.`);
      }
    }
    setText("#font-problem", problems.join("\n"));
    if (problems.length > 0) find("#font-problem", HTMLElement).scrollIntoView({ block: "nearest" });
  }

  /** @param {number} place */
  #choose(place) {
    this.#library.choose(place);
    this.#list.replaceChildren(...this.#library.names().map((name) => new Option(name.trim() || "Unnamed font")));
    this.#list.selectedIndex = place;
    find("#axes", HTMLElement).replaceChildren(...this.#library.axes().map((axis) => this.#slider(axis)));
    setText("#font-problem", "");
    this.#changed();
  }

  /** @param {import("./wasm/playground.js").Axis} axis */
  #slider(axis) {
    const { tag, name, min, max, value } = axis;
    axis.free();
    const step = max - min > 20 ? 1 : 0.01;
    const input = Object.assign(document.createElement("input"), { type: "range", min, max, step, value });
    const output = Object.assign(document.createElement("output"), { value: input.value });
    input.addEventListener("input", () => {
      this.#library.setAxis(tag, input.valueAsNumber);
      output.value = input.value;
      this.#changed();
    });
    const row = Object.assign(document.createElement("label"), { className: "row" });
    row.append(Object.assign(document.createElement("span"), { textContent: name || tag }), input, output);
    return row;
  }

  #changed() {
    this.changes += 1;
    this.#onChange();
  }
}
