#!/bin/bash
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/study.sh"

read -ra values <<<"$(items VALUES)"

# Where some probes are errors already, only those count.
measured_probes() {
    exact_probes | grep . || probes
}

check() {
    [[ $PARAMETER =~ ^[[:alpha:]_][[:alnum:]_]*$ ]] ||
        fail 2 "--parameter needs the name of a parameter of the mesh, not '$PARAMETER'"
    require_probes
    require_numbers --values "$([[ $(exact_probes) ]] && echo 2 || echo 3)" "${values[@]}"
}

run_mesh() {
    simulate "$PARAMETER-$1" "parameters.$PARAMETER=$1"
}

# last_values VALUE: lines of NUMBER,PROBE, with the name as a cell of a CSV file.
last_values() {
    local name chosen=()
    while IFS= read -r name; do chosen+=(--probe "$name"); done < <(measured_probes)
    postproc stats "$folder/$PARAMETER-$1" "${chosen[@]}" |
        awk -F, 'NR == 1 { statistics = NF - 1; next }
            { line = $(NF - statistics + 1); for (i = 1; i <= NF - statistics; i++) line = line "," $i; print line }'
}

# changes VALUE NEXT_VALUE: the same lines, with the distance to the next mesh's number.
changes() {
    paste -d, <(last_values "$2" | cut -d, -f1) <(last_values "$1") |
        awk -F, '{ d = $1 - $2; sub(/^[^,]*,[^,]*/, ""); printf "%.10g%s\n", d < 0 ? -d : d, $0 }'
}

# The cell size relative to the first mesh's, whether the parameter is a size or a count.
size() {
    calculate "$1 < ${values[0]} ? $1 / ${values[0]} : ${values[0]} / $1"
}

tabulate() {
    local i
    ! cmp -s "$folder/$PARAMETER-"{"${values[0]}","${values[1]}"}/probes.csv ||
        fail 2 "the parameter '$PARAMETER' changes nothing; the .geo file needs it in DefineConstant"
    for i in "${!values[@]}"; do
        if [[ $(exact_probes) ]]; then
            last_values "${values[i]}"
        elif ((i + 1 < ${#values[@]})); then
            changes "${values[@]:i:2}"
        fi | sed "s/^/${values[i]},$(size "${values[i]}"),/"
    done | add_orders "$PARAMETER,cell_size" 0
}

draw() {
    local names
    mapfile -t names < <(measured_probes)
    plot_errors cell_size error "${names[@]}"
}

"$@"
