#!/usr/bin/env bash
# Checks that the code in docs/tutorial.md is that of examples/tutorial, and plays it under Xvfb: a name
# is typed and a key is bought. What the window then says is held against `gridfit render`.
#
# Needs Xvfb, xdotool, ImageMagick and a GPU driver. The screenshots stay in target/tutorial.
set -euo pipefail
cd "$(dirname "$0")/.."
target=${CARGO_TARGET_DIR:-target}
shots=$target/tutorial
rm -rf "$shots"
source tests/manual.sh
source tests/xvfb.sh

tutorial_files docs/tutorial.md "$shots"
diff -ru "$shots/src" examples/tutorial || fail "docs/tutorial.md and examples/tutorial differ"
cargo build --quiet --example tutorial --bin gridfit

# says NAME X+Y TEXT OPTION...: whether a new screenshot has the text at that place. The root mean square
# of the difference is under 0.01 for the same text, and over 0.04 with one letter wrong.
says() {
    local expected=$shots/$1-expected.png
    [[ -e $expected ]] || "$target/debug/gridfit" render --backend cpu --margin 0 -o "$expected" "${@:3}" >/dev/null
    import -silent -window "$window" "$shots/$1.png" 2>/dev/null || return
    convert "$shots/$1.png" -crop "$(identify -format %wx%h "$expected")+$2" +repage \( "$expected" -alpha off \) \
        -metric RMSE -compare -format '%[distortion]' info: | awk '{ is_near = $1 < 0.02 } END { exit !is_near }'
}

has_gold() { says "gold-$1" 18+14 "$1 gold" --size 24 --color '#ffd700' --outline 2 --background '#304b59'; }
speech() { says "$@" --markup --size 20 --line-height 1.5 --color '#fff' --background '#080a18'; }
greets() { speech "$1" 36+118 '<b>Merchant:</b> Welcome, {name}!' --value "name=$2"; }

start_display 1024x768 "$shots"
export WINIT_X11_SCALE_FACTOR=1 XMODIFIERS=@im=none
"$target/debug/examples/tutorial" &
demo=$!
await find_window || fail "it opened no window"
xdotool windowfocus --sync "$window" mousemove --window "$window" 320 60
await has_gold 250 || fail "the HUD does not say 250 gold"

xdotool type '<u>Axa'
xdotool key Left BackSpace d
await says typed 28+248 '<u>Ada' --size 20 || fail "the field does not have what was typed"
xdotool key Return
await greets greeting '<u>Ada' || fail "the merchant does not say the name as it was typed"
xdotool type Ada
xdotool key Return
await greets renamed Ada || fail "the merchant does not say the second name"

xdotool type Grac
xdotool mousemove --window "$window" 100 192
await speech hovered 36+178 '<color=#9cf><u>Buy one for 50 gold' || fail "the link under the pointer is not underlined"
xdotool click 1
await has_gold 200 || fail "a click on the link did not cost 50 gold"

xdotool key Escape
timeout 60 tail --pid="$demo" -s 0.1 -f /dev/null || fail "it did not close on Escape"
wait "$demo" || fail "it ended with status $?"
demo=
echo "the tutorial can be played"
