#!/usr/bin/env -S --default-signal=INT bash
# shellcheck shell=bash source-path=SCRIPTDIR/..
# Has make carry out a study, and gives the exit code of the recipe that failed, which make would
# turn into 2:
#
#   launch.sh NAME PIPELINE JOBS [VARIABLE=VALUE]...
set -euo pipefail
FSIKIT_PIPELINES=$(dirname "$(dirname "$(readlink -f "$0")")")
source "$FSIKIT_PIPELINES/jobs.sh"

# Passes on all messages but make's own, and ends with the first exit code that those name.
sift_messages() {
    local line code=0
    trap '' INT TERM
    while IFS= read -r line; do
        if [[ $line != 'make: '* ]]; then
            printf '%s\n' "$line" >&2
        elif [[ $code == 0 && $line =~ \]\ Error\ ([234])$ ]]; then
            code=${BASH_REMATCH[1]}
        fi
    done
    return "$code"
}

# Make hands only SIGTERM on to its recipes.
pass_on_stop() {
    [[ -z $stop_signal || -z $making ]] || kill "$making" 2>/dev/null || :
}

name=$1 pipeline=$2 jobs=$3 making='' made=0 code=0
exec 3> >(sift_messages)
sifting=$!

# Make starts among the pipelines, since it cannot read from a path with spaces.
env -u MAKEFLAGS -u MAKELEVEL -u MAKEFILES -u SOLVER -u MODE LC_ALL=C FSIKIT_HERE="$PWD" "${@:4}" \
    setpriv --pdeathsig TERM make -rs -j "$jobs" -C "$FSIKIT_PIPELINES" \
    -f "$pipeline.mk" -f "studies/$name.mk" "$name" 2>&3 3>&- &
making=$!
exec 3>&-
await "$making" || made=$?
await "$sifting" || code=$?
[[ -z $stop_signal ]] || exit $((128 + stop_signal))
((code == 0)) || exit "$code"
((made == 0)) || { echo "fsikit: a part of the study $name died" >&2 && exit 4; }
