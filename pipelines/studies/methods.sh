#!/bin/bash
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/study.sh"

known() {
    awk '/^[a-z]/ { print $1 }' "$here/methods.txt"
}

asked() {
    local name
    for name in $(known); do
        [[ $name != default && " $(items METHODS) " != *" "@(all|"$name")" "* ]] || echo "$name"
    done
}

check() {
    local name names
    require_transient compare
    [[ $(postproc get pipeline <"$start") == @(coupled|fixed-mesh) ]] ||
        fail 2 "$CASE has no coupling to compare; it needs a [fluid] and a [solid]"
    ((${#solver[@]} == 0)) || fail 2 "each method has its own pipeline, so leave --pipeline out"
    read -ra names <<<"$(items METHODS)"
    for name in "${names[@]}"; do
        [[ $name == all ]] || known | grep -qxF -- "$name" ||
            fail 2 "unknown method '$name'. Valid: all, $(known | paste -sd, | sed 's/,/, /g')"
    done
}

# A method that fails, or does not apply to the case, is a finding; its message goes to NAME.log.
run_method() {
    local row code=0
    read -ra row < <(awk -v name="$1" '$1 == name' "$here/methods.txt")
    announce "$folder/$1"
    set -- "${row[@]:2}"
    setpriv --pdeathsig TERM fsikit run -o "$folder/${row[0]}" --pipeline "${row[1]}" --quiet \
        "${options[@]}" "${@/#/--set=}" -- "$CASE" 2>"$folder/${row[0]}.log" || code=$?
    if ((code > 3)) || [[ $code == 2 && -d $folder/${row[0]} && $(status "${row[0]}") == finished ]]; then
        cat "$folder/${row[0]}.log" >&2
        return "$code"
    fi
}

status() {
    if [[ -f $folder/$1/summary.json ]]; then word "$1" status; else echo refused; fi
}

# The larger relative difference from the default's fields at the end.
difference() {
    [[ $(status default) == finished ]] || return 0
    postproc difference "$folder/$1" "$folder/default" |
        awk -F, '/^(fluid_velocity|solid_displacement),/ && $3 > e { e = $3 } END { printf "%.1e", e }'
}

tabulate() {
    local name
    echo method,status,inexact,steps,rejected,passes_per_step,seconds,difference
    for name in $(asked); do
        if [[ $(status "$name") == finished ]]; then
            printf '%s,finished,%s,%d,%d,%.2f,%s,%s\n' "$name" "$(word "$name" inexact)" \
                "$(total "$name" steps)" "$(total "$name" rejected)" \
                "$(total "$name" iterations_per_step)" "$(total "$name" wall_seconds)" \
                "$(difference "$name")"
        else
            echo "$name,$(status "$name"),,,,,,"
        fi
    done
}

# The passes of each step, for the first eight methods that have finished.
draw() {
    local name tables=()
    for name in $(asked); do
        [[ $(status "$name") != finished ]] || tables+=("$folder/$name/steps.csv")
    done
    ((${#tables[@]} > 0)) || return 2
    postproc plot "${tables[@]::8}" -x time -y iterations --y-label passes --log-y \
        -o "$folder/plot.svg"
}

"$@"
