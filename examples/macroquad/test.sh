#!/usr/bin/env bash
# Runs the window under Xvfb, and holds screenshots against the compositor's picture: when the
# motion has stopped, and after a resize.
#
# Needs Xvfb, xdotool, ImageMagick and OpenGL. The screenshots stay in target/windows.
set -euo pipefail
cd "$(dirname "$0")"
target=${CARGO_TARGET_DIR:-target}
shots=$target/windows
seconds=2.5
mkdir -p "$shots"
cargo build --locked --quiet
# shellcheck source=tests/xvfb.sh
source ../../tests/xvfb.sh

# The most levels by which a rectangle of a screenshot is off.
worst() {
    convert "$1[$2]" "$shots/expected.png[$2]" -alpha off -compose Difference -composite \
        -format '%[fx:round(255*maxima)]' info:
}

# Fitted text is in the upper half, and smooth text in the lower.
matches() {
    local shot=$shots/$1.png
    import -silent -window "$window" "PNG24:$shot" 2>/dev/null || return
    [[ $(identify -format %wx%h "$shot") == "$2" ]] || return
    # A window that has grown keeps its old picture, with black beyond it, until it draws again.
    [[ $(convert "$shot" -format '%[fx:p{w-1,h-1}.b>0]' info:) == 1 ]] || return
    fitted=$(worst "$shot" 800x300+0+0) smooth=$(worst "$shot" 800x300+0+300)
    ((fitted <= 3 && smooth <= 48))
}

"$target/debug/expected" $seconds | convert -size 800x600 -depth 8 rgba:- "PNG24:$shots/expected.png"
start_display 1280x900 "$shots"

"$target/debug/gridfit-macroquad" $seconds &
demo=$!
await find_window || fail "no window opened"
await matches opened 800x600 || fail "$shots/opened.png is ${fitted:-?} and ${smooth:-?} levels off"
xdotool windowsize --sync "$window" 931 707
await matches resized 931x707 || fail "$shots/resized.png is $fitted and $smooth levels off"
xdotool windowfocus --sync "$window" key Escape
timeout 60 tail --pid="$demo" -s 0.1 -f /dev/null || fail "the window did not close on Escape"
wait "$demo" || fail "the window ended with status $?"
demo=''
echo "macroquad draws fitted text within $fitted levels of the compositor, and smooth text within $smooth"
