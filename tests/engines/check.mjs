// Holds what each engine reads from the .fnt files against atlas.json.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [modules, exports] = process.argv.slice(2);
const require = createRequire(join(modules, "index.js"));
const { DOMParser } = require("@xmldom/xmldom");
const parseInPhaser = require(join(modules, "phaser/src/gameobjects/bitmaptext/ParseXMLBitmapFont.js"));
const pixiParsers = await Promise.all(
  ["bitmapFontTextParser", "bitmapFontXMLStringParser"].map(async (name) => {
    const file = join(modules, `pixi.js/lib/scene/text-bitmap/asset/${name}.mjs`);
    return (await import(pathToFileURL(file)))[name];
  }),
);
globalThis.DOMParser = DOMParser;

// Each gives the size, the line height, a character's record and a pair's kerning.
function pixi(source, sheet) {
  const font = pixiParsers.find((parser) => parser.test(source)).parse(source);
  assert.deepEqual(
    font.pages.map((page) => page.file),
    sheet.pages,
  );
  const character = (code) => font.chars[String.fromCodePoint(code)];
  const kerning = (left, right) => character(right).kerning[String.fromCodePoint(left)];
  return { size: font.fontSize, lineHeight: font.lineHeight, character, kerning };
}

function phaser(source, sheet) {
  const frame = { cutX: 0, cutY: 0, source: { width: sheet.page_width, height: sheet.page_height } };
  const font = parseInPhaser(new DOMParser().parseFromString(source, "text/xml"), frame);
  const character = (code) => font.chars[code];
  const kerning = (left, right) => character(right).kerning[left];
  return { size: font.size, lineHeight: font.lineHeight, character, kerning };
}

for (const [engine, form] of [
  [pixi, "text"],
  [pixi, "xml"],
  [phaser, "xml"],
]) {
  const read = (name) => readFileSync(join(exports, form, name), "utf8");
  const { fonts, sizes } = JSON.parse(read("atlas.json"));
  let [characters, pairs] = [0, 0];
  for (const sheet of sizes) {
    const font = engine(read(sheet.bmfont), sheet);
    assert.deepEqual([font.size, font.lineHeight], [sheet.size, sheet.line_height]);
    for (const glyph of sheet.glyphs) {
      for (const code of glyph.characters) {
        const { x, y, width, height, xOffset, yOffset, xAdvance } = font.character(code);
        assert.deepEqual(
          [x, y, width, height, xOffset, yOffset, xAdvance],
          [glyph.x, glyph.y, glyph.width, glyph.height, glyph.left, sheet.baseline - glyph.top, glyph.advance],
        );
        characters += 1;
      }
    }
    const codeOf = (id) => sheet.glyphs.find((glyph) => glyph.glyph === id).characters[0];
    for (const [left, right, units] of fonts[0].kerning) {
      const amount = font.kerning(codeOf(left), codeOf(right)) ?? 0;
      assert.ok(Math.abs(amount - (units * sheet.size) / fonts[0].units_per_em) <= 0.5);
      pairs += amount === 0 ? 0 : 1;
    }
  }
  assert.ok(characters > 0 && pairs > 0);
  console.log(`${engine.name} reads ${form}: ok: ${characters} characters, ${pairs} pairs`);
}
