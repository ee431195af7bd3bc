# shellcheck shell=bash disable=SC2154 # study.sh sets those variables
# The points of a sweep: all combinations of the values in VARY, which reads
#
#   SECTION.KEY: VALUE... [SECTION.KEY: VALUE...]...
#
# Points are numbered from 0, with the first key changing fastest.

MOST_POINTS=10000

# split VARIABLE: sets `words`. Quotes and backslashes group them, but nothing is expanded.
split() {
    mapfile -d '' words < <(xargs -r printf '%s\0' <<<"${!1}" 2>/dev/null)
    wait $! || fail 2 "$1 has a quote that is not closed; put such a word in the other kind of quotes"
}

# Sets `keys`, `points`, and `values`, of which key k has counts[k], from firsts[k] on.
read_grid() {
    local word words k=-1
    local -A seen
    keys=() values=() firsts=() counts=() points=1
    split VARY
    [[ ${words[0]-} == ?*.?*: ]] ||
        fail 2 "VARY needs keys and their values, as in 'fluid.density: 1 2 4', not '$VARY'"
    for word in "${words[@]}"; do
        if [[ $word == ?*.?*: ]]; then
            [[ -z ${seen[$word]-} ]] || fail 2 "VARY has the key ${word%:} twice"
            k=$((k + 1)) seen[$word]=1
            keys+=("${word%:}") firsts+=(${#values[@]}) counts+=(0)
        else
            [[ -z ${seen[$k=$word]-} ]] || fail 2 "VARY has the value '$word' twice for ${keys[k]}"
            seen[$k=$word]=1 counts[k]=$((counts[k] + 1))
            values+=("$word")
        fi
    done
    for k in "${!keys[@]}"; do
        ((counts[k] > 0)) || fail 2 "VARY has no value for ${keys[k]}"
        (((points *= counts[k]) <= MOST_POINTS)) || fail 2 "VARY makes more than $MOST_POINTS runs"
    done
}

list_points() {
    seq 0 $((points - 1))
}

# visit POINT: sets its values `chosen`, its `assignments`, and `label`, the name of its folder.
# Where that cannot spell out the assignments, or the solver is not the case's, a checksum follows.
visit() {
    local k rest=$1 name own=${solver[*]}
    chosen=() assignments=()
    for k in "${!keys[@]}"; do
        chosen+=("${values[firsts[k] + rest % counts[k]]}")
        assignments+=("${keys[k]}=${chosen[k]}")
        rest=$((rest / counts[k]))
    done
    for k in "${!options[@]}"; do [[ ${options[k]} != --solid ]] || own+=${options[k + 1]-}; done
    name=$(printf '%s\n' "${assignments[@]}" | sort | paste -sd,)
    label=${name//[^[:alnum:]._=,+-]/_}
    label=${label::200}
    [[ $label == "$name$own" ]] || label+=-$(md5sum <<<"$name$own" | cut -c-8)
}
