// Markup to start from, in characters that the built-in fonts have.

const sentence = "Sphinx of black quartz, judge my vow.";

export const samples = {
  Welcome: `<size=320%><b><gradient=#ff7a2f,#e0308c>Sharp text</gradient></b></size>
<size=140%>from 4 to 20,000 pixels.</size>

gridfit runs each font's own hinting, measures the exact area of every pixel, and draws it all in one call.

Change these words, or <mark=#ffb84d55>drop in a font</mark>. Make them <b>bold</b>, <i>slanted</i>, <u>underlined</u> or <color=#e8491d><wave>a little restless</wave></color>.

<size=80%><color=#8a8591>Ελληνικά · Кириллица · العربية · עברית · ქართული</color></size>`,

  Effects: `<size=230%><b><outline=3,#4a1d00><gradient=#fff3a0,#ff9100,90>Level up!</gradient></outline>
<glow=10,#22b8ff><color=white>Frost nova</color></glow>
<shadow=3,4,5,#0007><color=#e0308c><shake>Critical hit</shake></color></shadow>
<outline=1.5,#2fa866><color=transparent>Ghost form</color></outline>
<rainbow><wave>Legendary</wave></rainbow></b></size>
You found <pulse><color=#d98a00>★ 250 gold</color></pulse> and a <ruby=cursed>silver key</ruby>.`,

  Scripts: `The quick brown fox finds an office.
Ξεσκεπάζω την ψυχοφθόρα βδελυγμία.
Съешь же ещё этих мягких булок.
Tiếng Việt có rất nhiều dấu.
Բարեւ աշխարհ · გამარჯობა
نص حكيم له سر قاطع وذو شأن عظيم
דג סקרן שט בים, 42 times, מאוכזב
∮ E·da = Q/ε<sub>0</sub>   x<sup>2</sup> ≥ 0   ♞ ♫ ☂ ☺`,

  Sizes: [40, 45, 50, 55, 60, 65, 70, 80, 90, 100, 120, 150, 200]
    .map((percent) => `<size=${percent}%>${sentence}</size>`)
    .join("\n"),
};
