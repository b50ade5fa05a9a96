#!/usr/bin/env bash
# Builds for other platforms. Source this file, then call `cross_cargo TARGET CARGO_ARGS...`.
#
# The standard library comes from rustup. Where rustup cannot add the target, or CROSS_BUILD_STD is
# set, Debian's compiler builds it from source. Each target has a build folder in the user's cache,
# or shares the one that CROSS_FOLDER names.

cross_cache=${XDG_CACHE_HOME:-$HOME/.cache}/gridfit-cross

# Installs those of the given Debian packages that are missing.
cross_install() {
    local package missing=() as_root=(env DEBIAN_FRONTEND=noninteractive)
    if ! command -v apt-get >/dev/null; then
        echo "no apt-get; going on as if these were installed: $*" >&2
        return
    fi
    for package; do
        [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
    "${as_root[@]}" apt-get update -qq >&2 &&
        "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Prints the folder that holds a target's `debug` and `release`.
cross_output() {
    echo "$cross_cache/${CROSS_FOLDER:-$1}/$1"
}

# Whether rustup's compiler has the target's standard library, or can get it.
cross_has_std() {
    [[ -z ${CROSS_BUILD_STD:-} ]] || return 1
    [[ -d $(rustc --print target-libdir --target "$1") ]] || timeout 300 rustup target add "$1" >&2
}

# Sets cargo up to build the target's standard library with Debian's compiler.
cross_build_std() {
    local startup=$cross_cache/startup part
    cross_install rustc-web cargo-web rust-web-src || return
    export PATH=/usr/bin:$PATH RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
    export CARGO_UNSTABLE_BUILD_STD=std,panic_abort
    case $1 in
    wasm32-unknown-unknown)
        cross_install lld-19 || return
        export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-19
        ;;
    x86_64-pc-windows-gnu)
        # Cargo does not build these two objects.
        mkdir -p "$startup"
        for part in rsbegin rsend; do
            [[ -f $startup/$part.o ]] || rustc --target "$1" --emit obj -o "$startup/$part.o" \
                "$(rustc --print sysroot)/lib/rustlib/src/rust/library/rtstartup/$part.rs" || return
        done
        export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUSTFLAGS="-L $startup"
        ;;
    esac
}

# Runs cargo for a target, with its linker.
cross_cargo() (
    target=$1
    shift
    case $target in
    aarch64-unknown-linux-gnu)
        cross_install gcc-aarch64-linux-gnu libc6-dev-arm64-cross || exit
        export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
        ;;
    x86_64-pc-windows-gnu) cross_install gcc-mingw-w64-x86-64-win32 || exit ;;
    esac
    cross_has_std "$target" || cross_build_std "$target" || exit
    folder=$(dirname "$(cross_output "$target")")
    CARGO_BUILD_TARGET=$target CARGO_TARGET_DIR=$folder CARGO_BUILD_BUILD_DIR=$folder cargo "$@"
)
