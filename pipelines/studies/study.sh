# shellcheck shell=bash
# What the scripts of all studies share. Each is called as `NAME.sh FUNCTION [ARGUMENT]...`, with
# the variables of its Makefile in the environment. It defines
#
#   check      refuses what the study cannot work with
#   tabulate   prints the table
#   draw       plots it
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C
here=$(dirname "$(readlink -f "$0")")
PATH=${here%/*/*}/bin:$PATH
cd "${FSIKIT_HERE:-.}"
# Runs side by side get one thread each.
[[ ! ${MAKEFLAGS-} =~ \ -j([2-9]|1[0-9]|\ |$) ]] || export OMP_NUM_THREADS=${OMP_NUM_THREADS:-1}

study=$(basename "$0" .sh)
folder=${STUDY:-studies/$study}
[[ $folder == /* || $folder != @(-*|*=*) ]] || folder=./$folder # no option, and no assignment to awk
start=$folder/start.nc
declare -a options solver
eval "options=(${OPTIONS-}) solver=(${SOLVER-})"

fail() {
    printf 'fsikit: %s\n' "$2" >&2
    exit "$1"
}

# items VARIABLE: a list, with spaces in place of any commas.
items() {
    printf '%s' "${!1}" | tr ',\n' '  '
}

# calculate 'AWK EXPRESSION'
calculate() {
    awk "BEGIN { printf \"%.15g\\n\", ($1) }"
}

# setting SECTION.KEY: its value in the case, or nothing.
setting() {
    postproc get "$1" <"$start"
}

# total RUN KEY: a number of the run's summary.json.
total() {
    sed -nE "s/^ *\"$2\": ([-0-9.e+]+),?$/\1/p" "$folder/$1/summary.json"
}

# word RUN KEY: a text of it.
word() {
    sed -nE "s/^ *\"$2\": \"(.*)\",?$/\1/p" "$folder/$1/summary.json"
}

# capped_steps RUN: the size of each trial that a limit held back more than the tolerance did.
capped_steps() {
    awk -F, '$7 == "max-step" || $7 == "convection" { print $2 }' "$folder/$1/steps.csv"
}

# require_numbers OPTION LEAST_COUNT NUMBER...
require_numbers() {
    local number
    (($# - 2 >= $2)) || fail 2 "$study needs $2 or more numbers for $1"
    for number in "${@:3}"; do
        [[ $number =~ ^[0-9]*\.?[0-9]+([eE][-+]?[0-9]+)?$ && $(calculate "$number") != 0 ]] ||
            fail 2 "$1 needs positive numbers, not '$number'"
    done
}

require_transient() {
    [[ $(setting time.steady) == false ]] || fail 2 "$CASE is steady, so it has nothing to $1 in time"
}

probes() {
    postproc get probe_names <"$start"
}

exact_probes() {
    local name
    probes | while IFS= read -r name; do
        [[ -z $name || -z $(setting "probe.$name.exact") ]] || printf '%s\n' "$name"
    done
}

require_probes() {
    [[ $(probes) ]] || fail 2 "$study judges by the probes, and $CASE has none; add a [probe.NAME]"
}

# announce TEXT: a line of progress.
announce() {
    [[ " ${options[*]} " == *" --quiet "* ]] || printf '%s: %s\n' "$study" "$1" >&2
}

# write_initial_state [SECTION.KEY=VALUE]...
# shellcheck disable=SC2120
write_initial_state() {
    local i settings=()
    for ((i = 0; i < ${#options[@]}; i++)); do
        case ${options[i]} in
        --quiet) ;;
        --solid) ((++i)) ;;
        *) settings+=("${options[i]}") ;;
        esac
    done
    meshgen "${settings[@]}" "${@/#/--set=}" -- "$CASE"
}

# The folder is made once the case has passed all checks.
prepare() {
    start=$(mktemp) || exit 4
    trap 'rm -f "$start"' EXIT
    write_initial_state >"$start"
    check
    mkdir -p "$folder" && cat "$start" >"$folder/start.nc" || exit 4
}

# simulate RUN [SECTION.KEY=VALUE]...: becomes that run. The user's settings follow `defaults`,
# and the arguments follow those.
defaults=()
simulate() {
    local setting before=() after=()
    for setting in "${defaults[@]}"; do before+=(--set "$setting"); done
    for setting in "${@:2}"; do after+=(--set "$setting"); done
    announce "$folder/$1"
    exec "$here/../run.sh" "$CASE" "$folder/$1" ${MODE:+"$MODE"} --quiet \
        "${before[@]}" "${options[@]}" "${after[@]}" -- "${solver[@]}"
}

# add_orders HEADING NOISE: see orders.awk.
add_orders() {
    awk -v heading="$1" -v noise="$2" -f "$here/orders.awk"
}

# plot_errors X_COLUMN Y_LABEL NAME...: the first eight, on logarithmic axes.
plot_errors() {
    local name curves=()
    for name in "${@:3:8}"; do curves+=(-y "$name"); done
    postproc plot "$folder/table.csv" -x "$1" --y-label "$2" "${curves[@]}" --log-x --log-y \
        -o "$folder/plot.svg"
}

# A table that holds only zeros has no logarithmic plot, which is no failure of the study.
conclude() {
    local table
    table=$(tabulate)
    rm -f "$folder/plot.svg"
    printf '%s\n' "$table" | tee "$folder/table.csv" || exit 4
    draw || (($? == 2)) || exit 4
}
