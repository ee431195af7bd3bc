# Shared by the Bats files: `load helpers`.
# shellcheck disable=SC2034 # the files that load this use the variables

bats_require_minimum_version 1.5.0

ROOT=$(cd "$BATS_TEST_DIRNAME/.." && pwd)
CASES=$ROOT/tests/cases
PATH=$ROOT/bin:$ROOT/build/tests/tools:$ROOT/tests/bin:$PATH

# Each test works in a folder of its own. A file may replace this.
setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# mesh_flap [SED_SCRIPT]: writes flap.msh, and flap.ini for it with those edits.
mesh_flap() {
    gmsh -2 -order 2 "$CASES/flap.geo" -o flap.msh >/dev/null
    sed "s/flap.geo/flap.msh/; ${1-}" "$CASES/flap.ini" >flap.ini
}

# simulate CASE [SECTION.KEY=VALUE]...: runs tests/cases/CASE.ini, or a path, afresh into ./run.
simulate() {
    local case=$1 setting options=()
    [[ $case == */* ]] || case=$CASES/$case.ini
    for setting in "${@:2}"; do options+=(--set "$setting"); done
    rm -rf run
    timeout 120 fsikit run "$case" -o run --quiet "${options[@]}"
}

# last COLUMN [TABLE]: the column's value in the last row.
last() {
    awk -F, -v name="$1" 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) c = i }
        END { if (!c) exit 1; print $c }' "${2:-run/probes.csv}"
}

# summary KEY [RUN]: a number or a word of its summary.json.
summary() {
    sed -n "s/^  \"$1\": \"\?\([^\",]*\).*/\1/p" "${2:-run}/summary.json"
}

# holds 'AWK CONDITION': prints it and fails unless it is true. NaN and empty values fail.
holds() {
    echo "expecting $1"
    [[ $1 != *nan* && $1 != *inf* ]] &&
        awk "function abs(x) { return x < 0 ? -x : x } BEGIN { pi = atan2(0, -1); exit !($1) }"
}

# near VALUE EXPECTED RELATIVE_TOLERANCE
near() {
    holds "abs(($1) / ($2) - 1) <= $3"
}

# has_order COARSE_ERROR FINE_ERROR REFINEMENT ORDER [TOLERANCE]
has_order() {
    holds "abs(log(($1) / ($2)) / log($3) - $4) <= ${5:-0.15}"
}

# late_rms COLUMN: its root mean square over the second half of the rows.
late_rms() {
    awk -F, -v name="$1" 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) c = i; next }
        { v[++n] = $c } END { for (i = int(n / 2) + 1; i <= n; i++) s += v[i]^2
        print sqrt(s / (n - int(n / 2))) }' run/probes.csv
}

# total COLUMN: the sum of its magnitudes over the accepted rows of steps.csv.
total() {
    awk -F, -v name="$1" 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) c = i; next }
        $3 { s += $c < 0 ? -$c : $c } END { if (c) printf "%.15g\n", s }' run/steps.csv
}

# distance COLUMN TABLE: the largest difference of a column of the run from that of a finer table.
distance() {
    postproc compare run "$2" | awk -F' *[|] *' -v name="$1" '$2 == name { print $3 }'
}
