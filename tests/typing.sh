#!/usr/bin/env bash
# Types into the editor example's window under Xvfb, with keys, dead keys, the pointer and the real
# clipboard, and checks the file that it saves and what it draws.
#
# Needs Xvfb, xdotool, xclip, ImageMagick and a GPU driver. The screenshots stay in target/typing.
set -euo pipefail
cd "$(dirname "$0")/.."
target=${CARGO_TARGET_DIR:-target}
shots=$target/typing
file=$shots/text.txt
rm -rf "$shots"
mkdir -p "$shots"
cargo build --quiet --example editor
source tests/xvfb.sh

file_is() { cmp -s "$file" <(printf %s "$1"); }
clipboard_is() { [[ $(xclip -selection clipboard -out 2>/dev/null) == "$1" ]]; }

# expect WHAT TEXT: saves, and waits for the file to hold the text.
expect() {
    rm -f "$file"
    xdotool key ctrl+39 # the code of the S key, on any keyboard
    await file_is "$2" || fail "$1: expected '$2', but the file has '$(head -c 200 "$file")'"
}

# has_color NAME COLOUR PIXELS: whether a new screenshot has so many pixels near a colour.
has_color() {
    import -silent -window "$window" "$shots/$1.png" 2>/dev/null || return
    (($(convert "$shots/$1.png" -fuzz 12% -fill black +opaque "$2" -fill white +opaque black \
        -format '%[fx:round(mean*w*h)]' info:) >= $3))
}

point_at() { xdotool mousemove --window "$window" "$@"; }

start_display 1024x768 "$shots"
export LC_ALL=C.UTF-8 WINIT_X11_SCALE_FACTOR=1 XMODIFIERS=@im=none
# Keys that xdotool maps for a moment can be gone by the time that a busy program reads them.
setxkbmap us intl
"$target/debug/examples/editor" "$file" &
demo=$!
await find_window || fail "the editor opened no window"
xdotool windowfocus --sync "$window"
await has_color placeholder '#8a8c90' 40 || fail "there is no placeholder"

xdotool type 'Hello world 2048'
xdotool key Return
xdotool type 'second lime'
xdotool key Left BackSpace n End
expect "typing" $'Hello world 2048\nsecond line'
await has_color typed '#ffb860' 20 || fail "the digits are not highlighted"

xdotool key ctrl+BackSpace
xdotool type 'try again'
xdotool key ctrl+z ctrl+z ctrl+shift+z
expect "undo and redo" $'Hello world 2048\nsecond try '

# X's own input method composes these, and they arrive as a commit.
xdotool key c a f dead_acute e
expect "a dead key" $'Hello world 2048\nsecond try café'

xdotool key ctrl+Home ctrl+Right Right ctrl+shift+Right
await has_color selected '#2c5099' 300 || fail "the selection is not drawn"
xdotool key ctrl+x
await clipboard_is world || fail "the clipboard does not have what was cut"
printf 'שלום\r\n\a👍🏽' | xclip -selection clipboard -in
await clipboard_is $'שלום\r\n\a👍🏽'
xdotool key ctrl+v BackSpace
expect "the clipboard" $'Hello שלום\n 2048\nsecond try café'

point_at 90 72 click --repeat 2 --delay 20 1 type first
point_at 400 48 click --repeat 3 --delay 20 1 key Delete
expect "double and triple clicks" $'Hello שלום\nfirst try café'
point_at 60 48 mousedown 1
point_at 500 48 mouseup 1 key BackSpace
expect "a drag" $'Hello שלום\n'

# The keys of an Arabic keyboard, by their codes. Right goes back in right-to-left text.
setxkbmap ara basic
xdotool key 39 42 43 Right Delete
expect "Arabic" $'Hello שלום\nسل'
setxkbmap us intl

seq 100000 | xclip -selection clipboard -in
await clipboard_is "$(seq 100000)"
xdotool key ctrl+a ctrl+v Prior x
expect "a long text" "$(seq 100000 | sed 's/^99985$/x&/')"$'\n'
await has_color long '#ffb860' 500 || fail "the long text is not drawn"

xdotool key Escape
timeout 60 tail --pid="$demo" -s 0.1 -f /dev/null || fail "the editor did not close on Escape"
wait "$demo" || fail "the editor ended with status $?"
demo=
echo "the editor can be typed into"
