#!/usr/bin/env bash
# Takes code out of the manual's pages, for the tests that build it.

# block PAGE LANGUAGE [N]: the page's first or Nth block in that language.
block() {
    awk -v start="^\`\`\`$2(,|$)" -v wanted="${3:-1}" \
        'on && /^```/ { exit } on; $0 ~ start { on = ++seen == wanted }' "$1"
}

# tutorial_files PAGE FOLDER [COUNT]: writes each block that comes after a line such as "`src/main.rs`:"
# to that file, or only so many of them. A later block replaces an earlier one.
tutorial_files() {
    mkdir -p "$2/src"
    awk -v folder="$2" -v count="${3:-0}" '
        /^`src\/[a-z_]+\.rs`:$/ { gsub(/[`:]/, ""); file = folder "/" $0 }
        on && /^```/ { close(file); on = 0; if (++written == count) exit }
        on { print >file }
        /^```rust/ { on = 1 }' "$1"
}
