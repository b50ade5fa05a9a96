#!/usr/bin/env bash
# Draws the pictures in docs/images/ again.
#
#   docs/pictures.sh            those that `gridfit render` draws
#   docs/pictures.sh compared   gridfit beside glyphon and Bevy, which it must build
#   docs/pictures.sh tutorial   the tutorial's window
#
# The last two need what tests/setup installs. The first takes fonts from Debian packages, which are
# unpacked under target/ on first use; that needs apt-get and dpkg-deb, but not root.
# GRIDFIT names a binary to use in place of a release build.
set -euo pipefail
cd "$(dirname "$0")/.."
export LC_ALL=C # spans count bytes

if [[ ${1:-} == tutorial ]]; then
    tests/tutorial.sh
    exec convert "${CARGO_TARGET_DIR:-target}/tutorial/gold-200.png" -strip docs/images/tutorial.png
fi

if [[ -z ${GRIDFIT:-} ]]; then
    cargo build --release --quiet
    GRIDFIT=${CARGO_TARGET_DIR:-target}/release/gridfit
fi

parts=$(mktemp -d)
trap 'rm -r "$parts"' EXIT

# column NAME SIZE: a library's name and its frame, above the same frame magnified.
column() {
    "$GRIDFIT" render "$1" --size 24 --background '#e4e6ea' -o "$parts/name.png" >/dev/null
    convert -size "$2" -depth 8 "rgba:$parts/$1.rgba" -crop 96x100+0+0 +repage "$parts/frame.png"
    convert -size 288x108 'xc:#e4e6ea' "$parts/name.png" -gravity West -composite \
        "$parts/frame.png" -gravity NorthEast -composite \
        \( "$parts/frame.png" -sample 300% \) -append -bordercolor '#e4e6ea' -border 6 "$parts/$1.png"
}

# Each library draws the lines of SPECIMEN, which start with their size, 16 pixels apart: black on white
# in the top 50 rows, and white on black below. It writes its frame's bytes into SPECIMEN_FOLDER.
if [[ ${1:-} == compared ]]; then
    export SPECIMEN=$'9 Sell all for 1,250\n11 Mithril Shield +3\n13 Quit to title' SPECIMEN_FOLDER=$parts
    cargo test --locked --manifest-path integrations/glyphon/Cargo.toml --test compare specimen -- --ignored
    cargo test --locked --manifest-path integrations/bevy/Cargo.toml --ignore-rust-version --test engine specimen -- --ignored
    column gridfit 640x320
    column glyphon 640x320
    column Bevy 320x200
    "$GRIDFIT" render 'Above: real size. Below: the same pixels, magnified three times.' --size 14 \
        --background '#e4e6ea' -o "$parts/note.png" >/dev/null
    convert "$parts"/{gridfit,glyphon,Bevy}.png +append "$parts/note.png" -background '#e4e6ea' \
        -gravity Center -append -strip docs/images/compared.png
    exit
fi

fonts=target/picture-fonts
for package in fonts-noto-core fonts-ipafont-gothic fonts-noto-color-emoji fonts-dejavu-core; do
    [[ -d $fonts/$package ]] && continue
    mkdir -p "$fonts"
    (cd "$fonts" && apt-get download -qq "$package" && dpkg-deb -x "$package"_*.deb unpacking &&
        mv unpacking "$package" && rm "$package"_*.deb)
done
noto=$fonts/fonts-noto-core/usr/share/fonts/truetype/noto
world=(
    --font "$noto/NotoSans-Regular.ttf" --font "$noto/NotoSans-Bold.ttf"
    --font "$noto/NotoSans-Italic.ttf" --font "$noto/NotoNaskhArabic-Regular.ttf"
    --font "$noto/NotoSansHebrew-Regular.ttf" --font "$noto/NotoSansDevanagari-Regular.ttf"
    --font "$noto/NotoSansThai-Regular.ttf"
    --font "$fonts/fonts-ipafont-gothic/usr/share/fonts/opentype/ipafont-gothic/ipag.ttf"
    --font "$fonts/fonts-noto-color-emoji/usr/share/fonts/truetype/noto/NotoColorEmoji.ttf"
)
text='' spans=()

# add TEXT [STYLE]: appends to the next picture. TEXT may hold \n and \t.
add() {
    local start=${#text} piece
    printf -v piece %b "$1"
    text+=$piece
    [[ -z ${2:-} ]] || spans+=(--span "$start..${#text},$2")
}

# draw NAME OPTION...: writes what has been added.
draw() {
    mkdir -p docs/images
    "$GRIDFIT" render "$text" "${spans[@]}" --no-system-fonts -o "docs/images/$1.png" "${@:2}"
    text='' spans=()
}

add 'grid' 'size=64,bold'
add 'fit' 'size=64,bold,color=#5fafff'
add '   Hinted, exact text for wgpu\n' 'size=26'
for size in 10 12 14 17; do
    add "$size px\t" 'size=10,color=#8a93a3'
    add 'Sphinx of black quartz, judge my vow. Sharp at every size: 0123456789\n' "size=$size"
done
add '\n' 'size=6'
add 'Ελληνικά  Кириллица  עברית  العربية  हिन्दी  ภาษาไทย  日本語  🦀🌍🎉' 'size=20,color=#ffd479'
draw hero "${world[@]}" --color '#fff' --background '#1c1f26' --margin 24 --tab-stops 44

row() {
    add "$1\t" 'size=12,color=#777'
    add "$2" "${3:-}"
}
row Latin 'Office affinity, AVATAR, Tiếng Việt, Żółć: '
add 'bold' bold
add ', '
add 'italic\n' italic
row Arabic 'السَّلَامُ عَلَيْكُمْ، لا بأس بالخط العربي\n'
row Hebrew 'שָׁלוֹם עוֹלָם, עברית עם ניקוד\n'
row Devanagari 'हिन्दी में क्षत्रिय, श्री, द्वार और कीर्ति\n'
row Thai 'น้ำขึ้นให้รีบตัก ผู้ใหญ่ที่ปั่นป่วน\n'
row Japanese '吾輩は猫である。「カタカナ」と漢字。\n' language=ja
row Emoji '😀 👍🏽 👩‍🚀 🇯🇵 🏳️‍🌈 1️⃣ ❤️ ©️ ©\n'
row Mixed 'He wrote (שלום 123 עולם) and مرحبا, then left.'
draw scripts "${world[@]}" --size 26 --direction ltr --line-height 1.7 --margin 16 --tab-stops 90

label='size=9,color=#1a5fb4'
sample='Hamburg vow 18'
add '\tgray\tmono\tlcd' "$label"
for mode in auto none vertical full cleartype,widths={subpixel,natural,compatible}; do
    add "\n${mode/,widths=/, }" "$label"
    for target in gray mono lcd; do
        add '\t'
        add "$sample" "hinting=$mode,target=$target"
    done
done
add '\n\n\tlcd-bgr\tlcd-vertical\tlcd-vertical-bgr\nauto' "$label"
for target in lcd-bgr lcd-vertical lcd-vertical-bgr; do
    add '\t'
    add "$sample" "target=$target"
done
draw modes --size 11 --magnify 3 --tab-stops 108,212 --line-height 1.4

add 'Hyphenation evens out the extraordinarily irregular spacing of narrow justified columns, ' language=en
add 'particularly where the vocabulary is uncompromisingly technical.\n' language=en
add 'Die Silbentrennung verhindert unansehnliche Wortzwischenräume, selbst bei ' language=de
add 'Geschwindigkeitsbegrenzungen und Donaudampfschifffahrtsgesellschaften.' language=de
draw paragraphs "${world[@]}" --width 300 --align justify --hyphenate --indent 24 \
    --paragraph-spacing 10 --margin 16

arrow=$'\xee\x82\xb0'
add ' ~/gridfit ' 'highlight=#36c'
add "$arrow" 'color=#36c,highlight=#484'
add ' main ' 'highlight=#484'
add "$arrow" 'color=#484'
add ' \xee\x82\xb1\xee\x82\xb3 \xee\x82\xb6█\xee\x82\xb4 \xee\x82\xb7\xee\x82\xb5 '
add '\xee\x82\xba█\xee\x82\xbc \xee\x82\xbe█\xee\x82\xb8\n'
add '╭────────┬────────╮ ╔═╦═╤═╗ ┏━┳━┯━┓ ╲ ╱\n'
add '│ 日本語 │ 🦀 ok  │ ╠═╬═╪═╣ ┣━╋━┿━┫  ╳\n'
add '├┄┄┄┄┄┄┄┄┼╌╌╌╌╌╌╌╌┤ ╟─╫─┼─╢ ┠─╂─┼─┨ ╱ ╲\n'
add '│ a ① b  │ x ≤ ∞  │ ╚═╩═╧═╝ ┗━┻━┷━┛\n'
add '╰────────┴────────╯ '
add '▁▂▃▄▅▆▇█▓▓▒▒░░ ▙▟▚▞' 'color=#fc6'
draw cells --font "$fonts/fonts-dejavu-core/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf" \
    "${world[@]}" --size 20 --cell 12 --line-height 1.4 --color '#eee' --background '#1c1f26' --margin 16

# The pictures of games.md. Their icons and panels are pictures of their own.
icons=()

# part NAME TEXT OPTION...: draws a picture for <icon=NAME>.
part() {
    "$GRIDFIT" render "$2" --no-system-fonts -o "$parts/$1.png" "${@:3}" >/dev/null
    icons+=(--icon "$1=$parts/$1.png")
}

dark=("${world[@]}" --color '#fff' --background '#1c1f26' --markup)
note='<size=12><color=#8a93a3>'
end='</color></size>'

part jump '➊' --size 96 --line-height 0.9 --margin 0 --color '#6c6' --background '#0000'
add 'You found the <b><color=gold>Brass Key</color></b>! Press <icon=jump> to <i>take</i> it.\n'
add '<s>120</s> <size=140%>80</size> gold, H<sub>2</sub>O, <u>rare</u>, '
add '<mark=#b33> cursed </mark>, <spacing=4>SLOWLY</spacing>, I <3 R&D\n'
add 'وجدت <color=gold>المفتاح</color> ال<color=#5fafff>نحا</color>سي! اضغط <icon=jump> لأخذه.\n'
add '<lang=ja><color=gold>真鍮の鍵</color>を見つけた！<icon=jump>で拾う。</lang>\n'
add 'आपको <color=gold>पीतल की चाबी</color> मिली!'
draw markup "${dark[@]}" "${icons[@]}" --size 20 --line-height 1.6 --margin 16

names=('<size=30><color=red>Bob' 'שרה' $'Eve\xe2\x80\xae')
values=()
add "${note}Pasted$end\n"
for index in "${!names[@]}"; do
    add "${names[index]}: 3 wins, 1 loss\n"
    [[ $index != 0 ]] || add '</size></color>'
    values+=(--value "name$index=${names[index]}")
done
add "${note}Filled$end"
for index in "${!names[@]}"; do
    add "\n{name$index}: 3 wins, 1 loss"
done
draw players "${dark[@]}" "${values[@]}" --size 18 --margin 16

add 'Ask at <link=inn><mark=#2b4a73><color=#9cf><u>the old inn by the harbour, פונדק'
add '</u></color></mark></link> הנמל הישן, before dark.'
draw links "${dark[@]}" --size 20 --width 220 --line-height 1.5 --margin 16

story='<ruby=ゆうしゃ>勇者</ruby>は<color=gold><ruby=しんちゅう>真鍮</ruby>の<ruby=かぎ>鍵</ruby></color>を'
story+='<ruby=み>見</ruby>つけた。<ruby=エクスカリバー>聖剣</ruby>は<ruby=みずうみ>湖</ruby>の'
story+='<ruby=そこ>底</ruby>に<ruby=ねむ>眠</ruby>っている。'
others='<ruby=běi>北</ruby><ruby=jīng>京</ruby>, <ruby="shi-VAWN">Siobhán</ruby>'
ruby=("${dark[@]}" --size 26 --line-height 1.9 --language ja --margin 0)
part lines "$story"$'\n'"$others" "${ruby[@]}" --fit 320,200
part pillars "$story" "${ruby[@]}" --fit 200,200 --vertical
add '<icon=lines>\t<icon=pillars>'
draw ruby "${dark[@]}" "${icons[@]}" --size 200 --line-height 1 --tab-stops 340 --margin 16

panel=("${world[@]}" --color '#fff' --background '#34405a' --fit '150,64' --size 36 --min-size 12)
panel+=(--margin 8 --align center --vertical-align middle)
part play 'Play' "${panel[@]}"
part word 'Spieleinstellungen' "${panel[@]}"
part arabic 'هل تريد أن تبدأ لعبة جديدة الآن؟' "${panel[@]}"
part thai 'เริ่มเกมใหม่ตั้งแต่ต้นหรือไม่' "${panel[@]}"
part columns '最初から新しい冒険を始めますか？' "${panel[@]}" --vertical
part cut 'Starting again erases your saved game, your map, your horse and all the keys that you have found.' "${panel[@]}"
add '<icon=play>\t<icon=word>\t<icon=arabic>\n<icon=thai>\t<icon=columns>\t<icon=cut>'
draw fit "${dark[@]}" "${icons[@]}" --size 80 --line-height 1.15 --tab-stops 178 --margin 12

typing='<outline=2,#000>Take the <u>key</u>, now!\nمستشفى السلام\n鍵を持っていくかね？\nपीतल की क्षत्रिय चाबी'
for count in 5 20.5 34 56; do
    part "shown$count" "$(printf '%b' "$typing")" "${world[@]}" --markup --size 20 --color '#fff' \
        --background '#34405a' --margin 8 --reveal "$count"
done
add '<icon=shown5> <icon=shown20.5> <icon=shown34> <icon=shown56>'
draw reveal "${dark[@]}" "${icons[@]}" --size 140 --line-height 1 --margin 12

add '<wave>Waves and <u>ripples</u></wave>, <shake=2>earthquakes</shake>, <pulse=0.3>hearts</pulse>, '
add '<rainbow>rainbows</rainbow>\n<wave>السلام عليكم ورحمة الله  नमस्ते दुनिया  こんにちは 👋</wave>'
draw animation "${dark[@]}" --size 26 --time 0.3 --margin 8

add '<b><gradient=#fe9,#c60,90,glyph><outline=2,#420><outline=5,#fff>Each glyph</outline></outline></gradient>  '
add '<gradient=#4cf,#f5c,line>along a line</gradient>\n'
add '<glow=12,#0af>Glow</glow>  <shadow=3,3,2,#d33>Shadow</shadow>  '
add '<color=transparent><outline=1.5,#6f9>Hollow</outline></color>  <gradient=#fff,#fff0>مع السلامة'
draw looks "${dark[@]}" --size 40 --margin 4

part over 'The <u>Misty</u> Mountains 🏔️' "${dark[@]}" --size 24 --arc 150
part under 'جبال الضباب البعيدة' "${dark[@]}" --size 28 --arc -120
add '<icon=over>  <icon=under>'
draw path "${dark[@]}" "${icons[@]}" --size 100 --line-height 1 --margin 8
