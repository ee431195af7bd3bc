#!/bin/bash
# shellcheck source-path=SCRIPTDIR
# Each point has a folder, with the initial state that is asked for now (start.nc), a run for each
# version of the case (run-1, run-2, ...), and the messages and exit code of the last attempt.
source "$(dirname "$0")/study.sh"
FSIKIT_PIPELINES=${here%/*}
source "$here/../jobs.sh"
source "$here/grid.sh"
source "$here/slurm.sh"

MOST_CURVES=8

prepare() {
    local words
    split MEASURE
    [[ -f $CASE ]] || fail 2 "there is no case file $CASE"
    [[ -z $SLURM ]] || check_slurm
    mkdir -p "$folder" || exit 4
}

# Sets `run` to the point's run of the present case, or else to a new one; `state` to finished,
# unfinished, or blocked if that run cannot be opened; and `reason` to the last refusal.
find_run() {
    local version answer
    reason=
    for ((version = 1; ; version++)); do
        run=$label/run-$version
        if answer=$({ postproc resume "$folder/$run" <"$folder/$label/start.nc" |
            postproc get run_status --default running 2>/dev/null; } 2>&1); then
            [[ $answer == finished ]] && state=finished || state=unfinished
            return 0
        fi
        reason=${answer#*: }
        [[ $answer == *@(holds a run of another case|has already reached)* ]] || break
    done
    state=blocked
}

# Leaves a start.nc only if the case is valid at this point.
mesh_point() {
    local own=$folder/$label draft code=0
    mkdir -p "$own" && draft=$(mktemp "$own/start.XXXXXX") || exit 4
    write_initial_state "${assignments[@]}" >"$draft" 2>"$draft.log" || code=$?
    if ((code == 0)) && chmod +r "$draft" && mv "$draft" "$own/start.nc"; then
        rm "$draft.log"
    else
        rm -f "$draft" "$own/start.nc"
        mv "$draft.log" "$own/log"
        echo "$code" >"$own/exit-code"
        return 1
    fi
}

# simulate_point POINT RUN
simulate_point() {
    trap - INT TERM
    [[ -z $stop_signal ]] || return 0
    visit "$1"
    options+=(--quiet)
    simulate "$2" "${assignments[@]}"
}

# attempt COMMAND...: keeps its messages and its exit code for the table, and returns the latter.
attempt() {
    local code=0
    rm -f "$folder/$label/exit-code"
    "$@" 2>"$folder/$label/log" || code=$?
    echo "$code" >"$folder/$label/exit-code"
    return "$code"
}

work_here() {
    job "$@" &
    await $!
}

send_to_slurm() {
    local id
    id=$(submit "$label" run_as_job "$1") || return 4
    announce "$folder/$run is job $id" 2>&3
}

run_as_job() {
    visit "$1"
    find_run
    attempt work_as_job "$folder/$run" "$0" simulate_point "$1" "$run"
}

# A point that fails is a row of the table, and no reason for make to stop.
run_point() {
    local jobs
    visit "$1"
    mesh_point || return 0
    if [[ $SLURM ]]; then
        jobs=$(queued) || fail 4 "cannot read Slurm's queue"
        ! grep -qxF -- "$label" <<<"$jobs" || return 0
    fi
    find_run
    [[ $state == unfinished && -z $stop_signal ]] || return 0
    [[ -z $reason || -d $folder/$run ]] || announce "kept: ${reason%@(. Choose another|; ask for)*}"
    if [[ $SLURM ]]; then
        rm -f "$folder/$label/exit-code"
        send_to_slurm "$1" 3>&2 2>"$folder/$label/log" || :
    else
        announce "$folder/$run"
        attempt work_here "$0" simulate_point "$1" "$run" || :
    fi
}

# Sets `status`, `code`, `message` and `run` for the point in hand.
judge() {
    local own=$folder/$label
    code=$(cat "$own/exit-code" 2>/dev/null) || :
    [[ $code == [23] ]] || code=4
    message=$(grep -v ': warning: ' "$own/log" 2>/dev/null | paste -sd' ') || :
    status=refused run=
    [[ -f $own/start.nc ]] || return 0
    find_run
    if [[ $state == finished ]]; then
        status=finished code=0 message=
    elif [[ $state == blocked ]]; then
        code=2 message=$reason
    elif [[ -f $folder/$run/summary.json ]]; then
        status=$(word "$run" status)
        [[ $status != finished ]] || status=interrupted # at an earlier time.end
    else
        status='not run' run=
        : "${message:=it was stopped before its start, or the case changed in the meantime}"
    fi
}

# row CELL...: a line of a CSV file.
row() {
    local cell line=
    for cell; do
        [[ $cell != *[\",]* ]] || cell=\"${cell//\"/\"\"}\"
        line+=,$cell
    done
    printf '%s\n' "${line#,}"
}

# Sets `measures` to words PROBE:STATISTIC. Without MEASURE, those are the probes of a finished run.
choose_measures() {
    local point word words
    split MEASURE
    for ((point = 0; point < points && ${#words[@]} == 0; point++)); do
        [[ ${statuses[point]} != finished ]] ||
            mapfile -t words < <(start=$folder/${runs[point]}/checkpoint.nc probes | sed '/./!d; s/$/:last/')
    done
    measures=()
    for word in "${words[@]}"; do
        [[ $word == *:* ]] || word+=:last
        measures+=("$word")
    done
}

# measure RUN PROBE:STATISTIC. A probe's name may hold commas, so cells count from the end.
measure() {
    local table
    table=$(postproc stats --probe "${2%:*}" -- "$folder/$1") || return
    STATISTIC=${2##*:} awk -F, '
        NR == 1 { for (i = 2; i <= NF; i++) back[$i] = NF - i; valid = substr($0, length($1) + 2) }
        NR == 2 && ENVIRON["STATISTIC"] in back { print $(NF - back[ENVIRON["STATISTIC"]]); exit }
        NR == 2 {
            print "fsikit: unknown statistic '\''" ENVIRON["STATISTIC"] "'\''. Valid: " valid >"/dev/stderr"
            exit 2
        }' <<<"$table"
}

# Prints the table, and leaves in `heights` what the plot shows.
tabulate() {
    local point name cells
    row "${keys[@]}" status "${measures[@]}" steps passes_per_step seconds run message
    for ((point = 0; point < points; point++)); do
        visit "$point"
        cells=() run=${runs[point]}
        if [[ ${statuses[point]} == finished ]]; then
            for name in "${measures[@]}"; do cells+=("$(measure "$run" "$name")") || exit; done
            cells+=("$(total "$run" steps)" "$(printf %.2f "$(total "$run" iterations_per_step)")"
                "$(total "$run" wall_seconds)")
        else
            for name in "${measures[@]}" steps passes seconds; do cells+=(''); done
        fi
        heights[point]=${cells[0]}
        row "${chosen[@]}" "${statuses[point]}" "${cells[@]}" "$run" "${messages[point]}"
    done
}

# Sets `places` for the first key's values, the title `axis` and the options `scale`. Values that
# are not all numbers stand at 1, 2, ...
choose_axis() {
    local i legend=
    places=("${values[@]::counts[0]}") axis=${keys[0]//,/ } scale=()
    if printf '%s\n' "${places[@]}" | grep -Ev '^[-+]?([0-9]+\.?|\.[0-9])[0-9]*([eE][-+]?[0-9]+)?$' >/dev/null; then
        for i in "${!places[@]}"; do
            legend+="; $((i + 1)): ${places[i]//,/ }"
            places[i]=$((i + 1))
        done
        axis+=" (${legend#; })"
    elif printf '%s\n' "${places[@]}" | sort -g |
        awk 'NR == 1 { least = $1 } END { exit !(least > 0 && $1 >= 100 * least) }'; then
        scale=(--log-x)
    fi
}

# The first measure over the first key, with a curve for each combination of the other keys.
draw() {
    local i curve cells names=() title=${measures[0]:-steps} curve_count=$((points / counts[0]))
    if ((curve_count > MOST_CURVES)); then
        announce "the plot shows the first $MOST_CURVES of $curve_count curves"
        curve_count=$MOST_CURVES
    fi
    for ((curve = 0; curve < curve_count; curve++)); do
        visit $((curve * counts[0]))
        printf -v "names[curve]" '%s, ' "${assignments[@]:1}"
        names[curve]=${names[curve]%, }
    done
    choose_axis
    {
        row "$axis" "${names[0]:=$title}" "${names[@]:1}"
        for i in "${!places[@]}"; do
            cells=()
            for ((curve = 0; curve < curve_count; curve++)); do cells+=("${heights[curve * counts[0] + i]}"); done
            row "${places[i]}" "${cells[@]}"
        done | sort -t, -k1,1g
    } >"$folder/plot.csv"
    postproc plot "$folder/plot.csv" -x "$axis" "${names[@]/#/--y-column=}" --y-label "$title" \
        "${scale[@]}" -o "$folder/plot.svg"
}

conclude() {
    local point statuses=() runs=() messages=() heights=() worst=0 finished=0
    [[ -z $SLURM ]] || await_jobs
    trap - INT TERM
    for ((point = 0; point < points; point++)); do
        visit "$point"
        judge
        statuses+=("$status") runs+=("$run") messages+=("$message")
        worst=$((code > worst ? code : worst)) finished=$((finished + (code == 0)))
        ((code != 0)) || cat "$folder/$label/log" >&2 2>/dev/null || :
    done
    rm -f "$folder"/{table.csv,plot.csv,plot.svg}
    choose_measures
    trap 'rm -f "$folder/table.partial"' EXIT
    tabulate >"$folder/table.partial"
    mv "$folder"/table.{partial,csv} && cat "$folder/table.csv" || exit 4
    ((finished == 0)) || draw || (($? == 2)) || exit 4
    ((worst == 0)) ||
        fail "$worst" "$((points - finished)) of $points runs have not finished; see $folder/table.csv"
}

read_grid
"$@"
[[ -z $stop_signal ]] || exit $((128 + stop_signal))
