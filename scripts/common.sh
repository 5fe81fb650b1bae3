# shellcheck shell=sh
# What the scripts share: installing packages, and building. Nothing here writes to stdout.

root=$(cd "$(dirname "$(readlink -f "$0")")/.." && pwd)
jobs=$(getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)

say() {
    printf 'pinion: %s\n' "$*" >&2
}

die() {
    say "$@"
    exit 1
}

is_debian() {
    command -v dpkg-query >/dev/null && command -v apt-get >/dev/null
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# need_packages NAME...: installs those of these Debian packages that are missing. Where it cannot,
# it names them and goes on, since the machine may have the same things from elsewhere.
need_packages() {
    if ! is_debian; then
        [ -f "$root/build/Makefile" ] || say "this needs what Debian packages as: $*"
        return
    fi
    present=$(dpkg-query -W -f '${db:Status-Status}/${Package}\n' "$@" 2>/dev/null || :)
    for package; do
        shift
        printf '%s\n' "$present" | grep -Fqx "installed/$package" || set -- "$@" "$package"
    done
    [ $# -gt 0 ] || return 0
    say "installing the Debian packages $*"
    as_root apt-get -qq update </dev/null >&2 || :
    as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends "$@" \
        </dev/null >&2 || say "could not install them; if what follows fails, install: $*"
}

# need_build_packages NAME...: those that a build needs, and these.
need_build_packages() {
    need_packages gcc libc6-dev make autoconf automake libtool pkg-config libgmp-dev \
        libutf8proc-dev zlib1g-dev libreadline-dev tzdata "$@"
}

# quietly LOG COMMAND...: shows the command's output only if it fails.
quietly() {
    log=$1
    shift
    "$@" </dev/null >"$log" 2>&1 && return
    tail -n 60 "$log" >&2
    die "the build failed; all of its output is in $log"
}

# configure_in DIRECTORY OPTION...: sets up a build there, unless it has one with these options.
configure_in() {
    directory=$1
    shift
    mkdir -p "$directory"
    if [ -f "$directory/Makefile" ] && [ -f "$root/configure" ] &&
        [ "$(cat "$directory/options" 2>/dev/null)" = "$*" ]; then
        return
    fi
    say "configuring in $directory"
    [ -f "$root/configure" ] || quietly "$directory/build.log" autoreconf --install "$root"
    # A relative path lets the shell be built where the checkout's own has spaces in it.
    (cd "$directory" && quietly "$directory/build.log" \
        "$(realpath --relative-to=. "$root")/configure" "$@") || exit 1
    printf '%s\n' "$*" >"$directory/options"
}

# build DIRECTORY TARGET OPTION...: configures and makes, while no other script does.
build() (
    directory=$1 target=$2
    shift 2
    case $target:$root in
    pinion:*) ;;
    *[[:space:]]*) die "libtool cannot link the libraries in a path with a space: move $root" ;;
    esac
    mkdir -p "$directory"
    exec 9>"$directory/lock"
    ! command -v flock >/dev/null || flock 9
    configure_in "$directory" "$@"
    [ -x "$directory/pinion" ] || say "building, which takes a minute or two"
    quietly "$directory/build.log" make -C "$directory" -j "$jobs" "$target"
)
