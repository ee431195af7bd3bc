# shellcheck shell=bash source-path=SCRIPTDIR
# What the studies that vary time.tolerance share.
source "$(dirname "$0")/study.sh"

read -ra tolerances <<<"$(items TOLERANCES)"

check() {
    require_transient study
    require_numbers --tolerances 1 "${tolerances[@]}"
}

tightest() {
    calculate "$(printf '%s\n' "${tolerances[@]}" | sort -g | head -1) / 100"
}

# The settings that would choose the steps in place of the tolerance are lifted.
run_tolerance() {
    local key
    defaults=(time.max-step="$(setting time.end)")
    for key in {fluid,solid,coupling}.tolerance {fluid,solid}.absolute-tolerance; do
        [[ -z $(setting "$key") ]] || defaults+=("$key=")
    done
    simulate "${2:-tolerance-$1}" time.step= time.tolerance="$1"
}

run_reference() {
    run_tolerance "$(tightest)" "reference-$(tightest)"
}

trials() {
    echo $(($(total "$1" steps) + $(total "$1" rejected)))
}

# error RUN: the larger relative error at the end, of the two fields that the tolerance is for.
error() {
    postproc difference "$folder/$1" "$folder/reference-$(tightest)" |
        awk -F, '/^(fluid_velocity|solid_displacement),/ && $3 > e { e = $3 } END { printf "%.3e", e }'
}
