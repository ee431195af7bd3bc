# shellcheck shell=bash
# Shared by the benchmarks: timed runs with checked answers, their breakdown, and goals.
#
#   RUNS   how often to run each case, in place of its own count
export LC_ALL=C
root=$(cd "$(dirname "$0")/.." && pwd)
PATH=$root/bin:$PATH
out=$root/runs/bench
misses=0

# time_case NAME COUNT CASE CHECK [SECTION.KEY=VALUE]...
# Runs cases/CASE that often, and ends the script unless `CHECK RUN` passes on each. Sets `seconds`,
# `megabytes`, `run` and `profile` for the median run.
time_case() {
    local folder=$out/$1 count=${RUNS:-$2} options=() setting start k
    for setting in "${@:5}"; do options+=(--set "$setting"); done
    rm -rf "$folder" && mkdir -p "$folder"
    for ((k = 1; k <= count; k++)); do
        start=$EPOCHREALTIME
        FSIKIT_PROFILE=$folder/$k.csv fsikit run "$root/cases/$3/case.ini" -o "$folder/$k" --quiet "${options[@]}"
        awk -v a="$start" -v b="$EPOCHREALTIME" -v k="$k" 'BEGIN { printf "%.2f %d\n", b - a, k }' >>"$folder/times"
        "$4" "$folder/$k" >"$folder/$k.md" || { cat "$folder/$k.md" && exit 3; }
    done
    read -r seconds k < <(sort -n "$folder/times" | sed -n "$(((count + 1) / 2))p")
    run=$folder/$k profile=$folder/$k.csv
    # shellcheck disable=SC2034 # for the caller
    megabytes=$(awk -F, '$2 == "peak-memory-kb" { sum += $4 } END { printf "%.0f", sum / 1024 }' "$profile")
    printf '\n## %s\n\n%s\n\nRuns: %s s.\n' "$1" "$(<"$run.md")" "$(cut -d' ' -f1 "$folder/times" | paste -sd' ')"
}

# The time that the combinators waited for their commands, less what those spent on answers.
pipe_seconds() {
    awk -F, '$2 == "exchange" { sum += $4 } $2 == "answer" { sum -= $4 } END { print sum }' "$profile"
}

# Where the time and the memory of that run went.
breakdown() {
    awk -F, -v total="$seconds" -v frames="$(pipe_seconds)" '
        function row(tool, kernel, calls, spent) {
            printf "| %-10s | %-17s | %6s | %7.2f | %5.1f |\n", tool, kernel, calls, spent, 100 * spent / total
        }
        BEGIN {
            print "\n| tool       | kernel            |  calls | seconds |     % |"
            print "|------------|-------------------|-------:|--------:|------:|"
        }
        $2 == "peak-memory-kb" { memory = memory sprintf(" %s %.0f", $1, $4 / 1024); next }
        $2 == "exchange" || $2 == "answer" { next }
        { booked += $4; if ($4 >= total / 200) row($1, $2, $3, $4); else small += $4 }
        END {
            row("all", "smaller kernels", "", small)
            row("all", "frames and pipes", "", frames)
            row("all", "the rest", "", total - booked - frames)
            print "\nPeak resident MB:" memory "\n"
        }' "$profile"
}

# goal WHAT AWK_EXPRESSION '<='|'>=' LIMIT: prints the figure beside its goal, and counts a miss.
goal() {
    awk -v what="$1" "BEGIN { value = $2; met = value $3 $4
        printf \"%-4s %s: %.4g (goal: $3 $4)\\n\", met ? \"ok\" : \"MISS\", what, value; exit !met }" ||
        misses=$((misses + 1))
}

# summary KEY: a number of the run's summary.json.
summary() {
    sed -n "s/^  \"$1\": \([^,]*\).*/\1/p" "$run/summary.json"
}

# Without the start-up and the report.
step_seconds() {
    awk -F, -v steps="$(summary steps)" '$1 == "lte-adapt" && $2 == "exchange" { print $4 / steps }' "$profile"
}

# extent DIMENSION STATE
extent() {
    ncdump -h "$2" | sed -n "s/^\s$1 = \([0-9]*\).*/\1/p"
}

# Prints the resident MB of all tools together, until it is killed or the script ends. The tools of a
# large run have their peaks one after another, as a checkpoint passes through.
watch_memory() {
    while sleep 0.25 && kill -0 $$ 2>/dev/null; do
        { ps -C meshgen,meshmove,fluidstep,solidstep,couple-iqn,lte-adapt,postproc,mpirun -o rss= || :; } |
            awk '{ sum += $1 } END { printf "%.0f\n", sum / 1024 }'
    done
}
