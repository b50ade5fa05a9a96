#!/usr/bin/env bash
# What the tests of windows share. They keep the program under test in `demo`, and any other process
# in `helper`. Both are stopped at the end.

demo='' helper='' server=''
trap 'kill $demo $helper $server 2>/dev/null || true' EXIT

fail() {
    echo "${0##*/}: $*" >&2
    exit 1
}

# Retries a command for a minute, for as long as the demo lives.
await() {
    local end=$((SECONDS + 60))
    until "$@"; do
        ((SECONDS < end)) || return
        [[ -z $demo ]] || kill -0 "$demo" 2>/dev/null || return
        sleep 0.1
    done
}

# Sets `window`.
find_window() {
    window=$(xdotool search --onlyvisible --name '^gridfit' | head -1) && [[ -n $window ]]
}

# start_display WIDTHxHEIGHT FOLDER: starts an X server, with its log in the folder.
start_display() {
    : >"$2/display"
    Xvfb -displayfd 3 -screen 0 "$1x24" -nolisten tcp -noreset 3>"$2/display" 2>"$2/xvfb.log" &
    server=$!
    await test -s "$2/display" || fail "Xvfb did not start; see $2/xvfb.log"
    DISPLAY=:$(<"$2/display")
    export DISPLAY
    unset WAYLAND_DISPLAY
}
