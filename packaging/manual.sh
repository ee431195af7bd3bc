#!/bin/bash
# manual.sh BIN DIR: writes DIR/man and DIR/bash-completion from what the programs in BIN print for
# --help, and from meshgen --keys. A program's "Commands:" lead to pages of their own.
set -euo pipefail
export OPENBLAS_NUM_THREADS=1 LC_ALL=C
here=$(dirname "$0") bin=$1 man=$2/man completions=$2/bash-completion/completions
version=$("$bin/fsikit" --version)
date=$(date -u -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}" +%F)

# document PROGRAM [COMMAND]...: writes the page, and prints the rows of the completion's tables.
document() {
    local help page rows command
    help=$("$bin/$1" "${@:2}" --help)
    page=$(IFS=- && echo "$*")
    awk -v version="$version" -v date="$date" -v name="$*" -v programs="${programs[*]}" \
        -f "$here/help.awk" -f "$here/roff.awk" -f "$here/man.awk" <<<"$help" >"$man/man1/$page.1"
    rows=$(awk -v name="$*" -f "$here/help.awk" -f "$here/words.awk" <<<"$help")
    printf '%s\n' "$rows"
    # shellcheck disable=SC2013 # words are meant
    for command in $(sed -n "s/^ *\['commands $*'\]='\(.*\)'/\1/p" <<<"$rows"); do
        document "$@" "$command"
    done
}

programs=("$bin"/*)
programs=("${programs[@]##*/}")
keys=$("$bin/meshgen" --keys)
mkdir -p "$man"/man{1,5} "$completions"

awk -v version="$version" -v date="$date" -f "$here/keys.awk" -f "$here/roff.awk" \
    -f "$here/keys-man.awk" <<<"$keys" >"$man/man5/fsikit-case.5"
{
    cat "$here/completion.bash"
    printf '\ndeclare -gA _fsikit_words=(\n'
    for program in "${programs[@]}"; do document "$program"; done
    awk -f "$here/keys.awk" -f "$here/keys-words.awk" <<<"$keys"
    printf "    ['programs']='%s'\n)\n" "${programs[*]}"
    echo "complete -o default -F _fsikit ${programs[*]}"
} >"$completions/fsikit"
for program in "${programs[@]}"; do
    [[ $program == fsikit ]] || ln -sf fsikit "$completions/$program"
done
