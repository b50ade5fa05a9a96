#!/usr/bin/env bash
# Starts each window example under Xvfb, and checks from screenshots that it draws text: when it
# opens, after it is resized, hidden and shown again, and after the scale factor changes to 1.5.
#
#   tests/windows.sh [EXAMPLE...]
#
# Needs Xvfb, xdotool, xsettingsd, ImageMagick and a GPU driver. The screenshots stay in target/windows.
set -euo pipefail
cd "$(dirname "$0")/.."
examples=("$@")
((${#examples[@]})) || examples=(hello tutorial zoom viewer game dialogue cosmic)
target=${CARGO_TARGET_DIR:-target}
shots=$target/windows
mkdir -p "$shots"
cargo build --quiet "${examples[@]/#/--example=}"
source tests/xvfb.sh

# Letters are many small shapes that stand out from what is around them. A blank window, a
# gradient or a few large shapes have none.
has_text() {
    local shot=$shots/$1.png shapes
    import -silent -window "$window" "$shot" 2>/dev/null || return
    [[ -z ${2:-} || $(identify -format %wx%h "$shot") == "$2" ]] || return
    # A window that has grown keeps its old picture, with black beyond it, until it draws again.
    [[ $(convert "$shot" -format '%[fx:p{w-1,h-1}.b>0]' info:) == 1 ]] || return
    shapes=$(convert "$shot" -colorspace Gray \( +clone -blur 0x6 \) -compose Difference -composite \
        -threshold 25% -define connected-components:verbose=true -connected-components 8 null: |
        awk -F'[ :x+]+' '/\(255/ && $3 >= 3 && $3 <= 60 && $4 >= 5 && $4 <= 60 { n++ } END { print n + 0 }')
    ((shapes >= 30))
}

set_dpi() {
    echo "Xft/DPI $(($1 * 1024))" >"$shots/settings"
    [[ -z $helper ]] || kill -HUP "$helper"
}

open_demo() {
    "$target/debug/examples/$1" &
    demo=$!
    await find_window || fail "$1 opened no window"
}

close_demo() {
    xdotool windowfocus --sync "$window" key Escape
    timeout 60 tail --pid="$demo" -s 0.1 -f /dev/null || fail "$1 did not close on Escape"
    wait "$demo" || fail "$1 ended with status $?"
    demo=
}

start_display 2048x1400 "$shots"
unset WINIT_X11_SCALE_FACTOR
set_dpi 96
xsettingsd --config "$shots/settings" 2>"$shots/xsettingsd.log" &
helper=$!
await grep -q 'Took ownership' "$shots/xsettingsd.log" || fail "xsettingsd did not start"

for example in "${examples[@]}"; do
    open_demo "$example"
    await has_text "$example" || fail "$example drew no text: see $shots/$example.png"
    xdotool windowsize --sync "$window" 1 1 windowunmap --sync "$window" \
        windowsize "$window" 802 602 windowmap --sync "$window"
    await has_text "$example-resized" 802x602 || fail "$example drew no text after a resize"
    set_dpi 144
    await has_text "$example-scaled" 1203x903 || fail "$example drew no text at a scale factor of 1.5"
    close_demo "$example"
    set_dpi 96
    echo "$example draws text"
done
