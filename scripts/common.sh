# What the scripts share: the Debian packages that each job needs, and the build.
# shellcheck shell=bash disable=SC2034

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=$(getconf _NPROCESSORS_ONLN)

build_packages=(
    gcc libc6-dev make autoconf automake libtool pkg-config libcairo2-dev libxml2-dev
    libfreetype-dev libfontconfig-dev libharfbuzz-dev libfribidi-dev zlib1g-dev libisal-dev
    libpng-dev libjpeg-dev libgif-dev libwebp-dev fonts-dejavu-core fonts-liberation
)
test_packages=(
    libcmocka-dev python3-numpy python3-scipy python3-pil python3-ezdxf libxml2-utils qpdf
    poppler-utils mupdf-tools ghostscript librsvg2-bin parallel locales groff-base fontconfig
    fonts-dejavu-extra python3-fonttools occt-draw libocct-draw-dev
)
lint_packages=(clang-format clang-tidy shellcheck flake8 mypy git)
fuzz_packages=(clang libclang-rt-dev)

# Installs those of the named packages that are missing. Without apt it only lists them, once.
need_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        [[ -d $root/build ]] || echo "This needs your system's equivalents of: $*" >&2
        return
    fi
    local installed package missing=() as_root=()
    installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
    for package in "$@"; do
        grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    echo "Installing missing packages: ${missing[*]}" >&2
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq >&2 </dev/null
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# configure_in FOLDER [ARGUMENT...] configures FOLDER, unless it was, with the same arguments.
configure_in() {
    local folder=$1
    shift
    [[ -x $root/configure ]] || "$root/autogen.sh" >&2 </dev/null
    [[ -f $folder/Makefile && $(cat "$folder/arguments" 2>/dev/null) == "$*" ]] && return
    echo "Building in $folder" >&2
    mkdir -p "$folder"
    (cd "$folder" && "$root/configure" --quiet "$@" && echo "$*" >arguments) >&2 </dev/null
}

# make_in FOLDER [ARGUMENT...] prints only warnings and errors.
make_in() {
    make -s --no-print-directory -j "$jobs" LIBTOOLFLAGS=--silent -C "$@" </dev/null
}

# check_in FOLDER [ARGUMENT...] runs the tests.
check_in() {
    local folder=$1 status=0
    shift
    find "$folder/tests" -name '*.log' -delete 2>/dev/null || true
    make_in "$folder" check VERBOSE=1 "$@" || status=$?

    # Automake counts programs; this counts the cases in them.
    find "$folder/tests" -name '*.log' -exec cat {} + | awk '
        /^\[       OK \]/ || /\.\.\. ok$/ { passed++ }
        /^\[  FAILED  \] .*test\(s\)/ { failed += $4 }
        /^(FAIL|ERROR): .* \(/ { failed++ }
        /^(FAIL|ERROR) .*exit status/ { programs++ }
        END { printf "%d passed, %d failed\n", passed, (failed > programs ? failed : programs) }'
    return "$status"
}

# Configures the ordinary build, and sets $main to its folder. With BATTEN_STRICT set, warnings are
# errors, in a folder of its own.
configure_main() {
    main=$root/build${BATTEN_STRICT:+/strict}
    configure_in "$main" ${BATTEN_STRICT:+--enable-werror}
}
