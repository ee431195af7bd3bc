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

# The value of a variable of the newest state, or 0.
value() {
    postproc get "$1" --default 0 <"$state"
}

# Applies a tool to the newest state. One that fails still answers, and lte-adapt judges that.
apply() {
    local answer status=0
    printf -v answer '%s/%06d-%03d-%s.nc' "$folder/states" "$trial" $((++calls)) "${1##*/}"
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
    while :; do
        advance "${@:2}"
        apply_pipeline "$1"
        [[ $(value coupling_converged) == 0 && $(value failure_code) == 0 ]] || break
    done
}

step_through_time() {
    until [[ $(value run_status) =~ finished|interrupted|failed ]]; do
        trial=$(($(value trial) + 1)) calls=0
        rm -f "$folder/states/$(printf %06d "$trial")"-*
        advance "${@:2}"
        apply_pipeline "$1"
        call postproc record "${quiet[@]}" -o "$folder" <"$state"
    done
}

folder=${1/#-/./-} quiet=()
shift
if [[ $1 == --quiet ]]; then quiet=(--quiet) && shift; fi

start=$(mktemp)
trap 'rm -f "$start"' EXIT
cat >"$start"
state=$start

# Recording the starting state claims the folder, and drops what a killed run left beyond it.
# The recorder's lock lasts for one trial only, so states/ has its own.
call postproc record --quiet -o "$folder" <"$state"
mkdir -p "$folder/states"
exec 3<"$folder/states"
flock --wait 1 3 || { echo "fsikit: $folder is in use by another run" >&2 && exit 2; }
advance "$@"
