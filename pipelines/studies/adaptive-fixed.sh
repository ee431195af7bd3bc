#!/bin/bash
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/tolerances.sh"

# The tolerance no longer chooses the steps, but still sets that of the solvers.
run_fixed() {
    defaults=(coupling.tolerance=)
    simulate "fixed-$1" time.tolerance="$1" time.first-step= \
        time.step="$(setting time.end) / $(trials "tolerance-$1")"
}

tabulate() {
    local tolerance adaptive fixed
    echo tolerance,trials,adaptive,fixed
    for tolerance in "${tolerances[@]}"; do
        adaptive=$(error "tolerance-$tolerance")
        fixed=$(error "fixed-$tolerance")
        echo "$tolerance,$(trials "tolerance-$tolerance"),$adaptive,$fixed"
    done
}

draw() {
    plot_errors trials 'relative error' adaptive fixed
}

"$@"
