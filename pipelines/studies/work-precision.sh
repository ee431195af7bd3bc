#!/bin/bash
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/tolerances.sh"

tabulate() {
    local tolerance run error
    echo tolerance,trials,rejected,capped,passes,seconds,error
    for tolerance in "${tolerances[@]}"; do
        run=tolerance-$tolerance
        error=$(error "$run")
        printf '%s,' "$tolerance" "$(trials "$run")" "$(total "$run" rejected)" \
            "$(capped_steps "$run" | wc -l)" "$(total "$run" iterations)" \
            "$(total "$run" wall_seconds)"
        echo "$error"
    done
}

draw() {
    plot_errors passes 'relative error' error
}

"$@"
