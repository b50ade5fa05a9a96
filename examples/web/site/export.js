// Downloads an atlas export, which is made in the browser.

import { find, messageOf } from "./dom.js";

/** @import { Settings } from "./settings.js" */

/**
 * Returns what to tell the visitor.
 * @param {Settings} settings
 */
function download(settings) {
  const words = find("#export-sizes", HTMLInputElement).value.split(/[\s,]+/).filter(Boolean);
  const sizes = Float32Array.from(words, Number);
  if (sizes.length === 0 || !sizes.every((size) => size > 0)) throw new Error("give sizes in pixels, such as 16, 32");
  const isWholeFont = find("#export-glyphs", HTMLSelectElement).value === "font";
  const isXml = find("#export-form", HTMLSelectElement).value === "xml";
  const request = { size: 16, width: 1000, pixelRatio: 1, plain: settings.plainText() };
  const look = settings.look(request);
  try {
    const archive = settings.library.export(settings.page("export", request), isWholeFont, sizes, look, isXml);
    const { zip, files, warnings } = archive;
    archive.free();
    const family = find("#font", HTMLSelectElement).value.toLowerCase().replaceAll(/[^\p{L}\p{N}]+/gu, "-");
    const link = document.createElement("a");
    link.download = `${family}-atlas.zip`;
    link.href = URL.createObjectURL(new Blob([zip.slice()], { type: "application/zip" }));
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    return [`${files} files in ${link.download}.`, ...warnings.map((warning) => `Warning: ${warning}.`)].join("\n");
  } finally {
    look.free();
  }
}

/** @param {Settings} settings */
export function offerExport(settings) {
  const note = find("#export-note", HTMLElement);
  find("#export", HTMLFormElement).addEventListener("submit", async (event) => {
    event.preventDefault();
    note.classList.remove("problem");
    note.textContent = "Drawing the glyphs…";
    // A whole font takes a while, so let that be seen first.
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    try {
      note.textContent = download(settings);
    } catch (error) {
      note.classList.add("problem");
      note.textContent = `Nothing was exported: ${messageOf(error)}.`;
    }
  });
}
