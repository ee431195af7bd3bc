#!/bin/bash
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/study.sh"

read -ra counts <<<"$(items STEPS)"
defaults=(coupling.tolerance=1e-11) # so that the noise of the solvers does not show
NOISE=1e-10

check() {
    require_transient study
    require_numbers --steps 2 "${counts[@]}"
    [[ -z $REFERENCE || -e $REFERENCE ]] || fail 2 "--reference: there is no $REFERENCE"
}

finest_count() {
    calculate "16 * $(printf '%s\n' "${counts[@]}" | sort -g | tail -1)"
}

# BDF3 starts at a lower order, so its first steps must be shorter.
run_steps() {
    local end first=
    end=$(setting time.end)
    if postproc get time.scheme fluid.scheme solid.scheme <"$start" | grep -ix bdf3 >/dev/null; then
        first=$(calculate "$end / $1^2")
    fi
    simulate "${2:-steps-$1}" time.step="$end / $1" time.first-step="$first" time.jitter="$JITTER"
}

run_reference() {
    [[ $REFERENCE ]] || JITTER=0 run_steps "$(finest_count)" "reference-$(finest_count)"
}

# errors COUNT: lines of ERROR,FIELD.
errors() {
    postproc difference -- "$folder/steps-$1" "${REFERENCE:-$folder/reference-$(finest_count)}" |
        awk -F, 'NR > 1 { print $3 "," $1 }'
}

tabulate() {
    local count
    for count in "${counts[@]}"; do
        errors "$count" | sed "s/^/$count,$(calculate "$(setting time.end) / $count"),/"
    done | add_orders steps,step "$NOISE"
}

draw() {
    local fields
    mapfile -t fields < <(errors "${counts[0]}" | cut -d, -f2)
    plot_errors step 'relative error' "${fields[@]}"
}

"$@"
