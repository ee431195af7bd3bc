#!/bin/bash
# install.sh [--remove]: installs under $DESTDIR$PREFIX, or removes what it installed there. It keeps
# a list of its files, and neither replaces nor removes any other.
set -euo pipefail
umask 022

fail() {
    echo "$1" >&2
    exit 2
}

# shellcheck disable=SC2153 # from the environment
prefix=${PREFIX/#\~\//$HOME/} # not every shell expands PREFIX=~/.local
[[ $prefix == /* ]] || fail "PREFIX must be an absolute path, not '$PREFIX'"
target=${DESTDIR-}${prefix%/}
list=$target/lib/fsikit/installed-files

remove() {
    local file folder
    while IFS= read -r file; do rm -f -- "$target/$file"; done <"$list"
    for folder in "$target"/{lib,include,share/doc}/fsikit; do
        [[ ! -d $folder ]] || find "$folder" -type d -empty -delete
    done
}

refuse_foreign_files() {
    local file
    for file; do
        [[ -e $target/$file || -L $target/$file ]] || continue
        grep -qsxF "$file" "$list" ||
            fail "$target/$file exists, and make install did not put it there; move it, or choose another PREFIX"
    done
}

install_all() {
    stage=$(mktemp -d)
    trap 'rm -rf "$stage"' EXIT
    packaging/stage.sh "$stage"
    mapfile -t files < <(find "$stage" ! -type d -printf '%P\n' | sort)
    refuse_foreign_files "${files[@]}"
    [[ ! -f $list ]] || remove
    mkdir -p "${list%/*}" || fail "cannot install into $target; use sudo, or PREFIX=~/.local"
    printf '%s\n' "${files[@]}" "${list#"$target/"}" >"$list"
    # tar makes missing folders, and leaves those that exist as they are, also if they are links.
    tar -c -C "$stage" "${files[@]}" | tar -x -C "$target/" --no-same-owner
    echo "Installed fsikit $VERSION in $target/"
    [[ ${DESTDIR-} || :$PATH: == *":$target/bin:"* ]] || echo "Add $target/bin to your PATH."
}

if [[ ${1-} != --remove ]]; then
    install_all
elif [[ -f $list ]]; then
    remove
else
    fail "make install has put nothing into $target/; give the same PREFIX and DESTDIR as then"
fi
