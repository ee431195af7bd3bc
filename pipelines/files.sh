#!/usr/bin/env -S --default-signal=INT bash
# shellcheck shell=bash source-path=SCRIPTDIR
# Runs a solver file by file:
#
#   files.sh DIR [--quiet] lte-adapt -- couple-iqn -- 'meshmove | fluidstep | solidstep' < START
#
# Each combinator becomes a loop of the shell, and each call of a tool leaves its answer in
# DIR/states/TRIAL-CALL-TOOL.nc.
set -euo pipefail
FSIKIT_PIPELINES=$(dirname "$(readlink -f "$0")")
source "$FSIKIT_PIPELINES/jobs.sh"

# fetch NAME...: sets shell variables to their namesakes in the newest state, or to 0. Arithmetic
# would run a command in a text, so only plain words pass.
fetch() {
    local values
    values=$(postproc get "$@" --default 0 <"$state") || verdict postproc $?
    [[ $values != *[^[:alnum:][:space:]]* ]] ||
        { echo "fsikit: the state's $* must be plain words or counts" >&2 && exit 2; }
    read -r "${@?}" <<<"${values//$'\n'/ }"
}

# Applies a tool to the newest state. One that fails still answers, and lte-adapt judges that.
apply() {
    local answer status=0
    printf -v answer '%s-%03d-%s.nc' "$prefix" $((++calls)) "${1##*/}"
    call "$@" <"$state" >"$answer.partial" || status=$?
    if ((status == 4)) || [[ ! -s $answer.partial ]]; then
        exit $((status == 0 ? 4 : status))
    fi
    mv "$answer.partial" "$answer"
    state=$answer
}

apply_pipeline() {
    local stage stages
    IFS='|' read -ra stages <<<"$1"
    for stage in "${stages[@]}"; do eval "apply $stage"; done
}

# advance COMMAND...: does on files what the command does on a stream.
advance() {
    local -a head=()
    while (($# > 0)) && [[ $1 != -- ]]; do head+=("$1") && shift; done
    case ${head[0]##*/} in
    lte-adapt) step_through_time "${head[*]@Q}" "${@:2}" ;;
    couple-iqn) iterate "${head[*]@Q}" "${@:2}" ;;
    *) if ((${#head[@]} == 1)); then apply_pipeline "${head[0]}"; else apply "${head[@]}"; fi ;;
    esac
}

iterate() {
    local coupling_converged=0 failure_code=0
    until ((coupling_converged || failure_code)); do
        advance "${@:2}"
        apply_pipeline "$1"
        fetch coupling_converged failure_code
    done
}

step_through_time() {
    local run_status trial prefix calls
    fetch run_status trial
    while [[ $run_status == running ]]; do
        printf -v prefix '%s/states/%06d' "$folder" $((trial + 1))
        rm -f "$prefix"-*
        calls=0
        advance "${@:2}"
        apply_pipeline "$1"
        call postproc record "${quiet[@]}" -o "$folder" <"$state"
        fetch run_status trial
    done
}

folder=${1/#-/./-} quiet=()
shift
if [[ $1 == --quiet ]]; then quiet=(--quiet) && shift; fi

state=$(mktemp) && exec 5>"$state" && rm "$state" || exit 4
state=/dev/fd/5
cat >"$state"

# Recording the starting state claims the folder, and drops what a killed run left beyond it.
# The recorder's lock lasts for one trial only, so states/ has its own.
call postproc record --quiet -o "$folder" <"$state"
mkdir -p "$folder/states"
exec 3<"$folder/states"
flock --wait 1 3 || { echo "fsikit: $folder is in use by another run" >&2 && exit 2; }
advance "$@"
