#!/usr/bin/env bats
# Runs that are stopped, killed or damaged. The tests wait for events, with limits far above the
# times that a run needs, so that they hold on a loaded machine.
# shellcheck disable=SC2030,SC2031,SC2154 # `run` sets $output

load helpers

# The adaptive flap, meshed once, and its undisturbed run.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    mesh_flap
    fsikit run flap.ini -o straight --quiet
}

setup() {
    cd "$BATS_TEST_TMPDIR" && cp -a "$BATS_FILE_TMPDIR"/{flap.ini,flap.msh,straight} .
}

teardown() {
    [[ -z ${group-} ]] || kill -KILL -- "-$group" 2>/dev/null || :
}

eventually() {
    local deadline=$((SECONDS + 60))
    until "$@"; do
        ((SECONDS < deadline)) || return
        sleep 0.02
    done
}

# Starts a run into `run`, in a process group of its own.
launch() {
    setsid fsikit run flap.ini -o run "$@" 2>log 3>&- &
    group=$!
}

launch_endless() {
    launch --set time.end=1e5 --set time.step=0.02 --set output.checkpoint-seconds=0.1 "$@"
    eventually has_rows 1
}

has_rows() {
    [[ -e run/probes.csv ]] && (($(wc -l <run/probes.csv) > $1))
}

# Prints the live processes of the run whose name matches.
processes() {
    ps -e -o pgid=,stat=,comm=,pid= |
        awk -v group="$group" -v name="$1" '$1 == group && $2 !~ /Z/ && $3 ~ name { print $4 }'
}

all_ended() {
    [[ -z $(processes .) ]]
}

# Usage: expect_end CODE STATUS [MESSAGE]
expect_end() {
    local code=0
    eventually all_ended
    wait "$group" || code=$?
    cat log
    ((code == $1))
    grep -q "\"status\": \"$2\"" run/summary.json
    [[ $(<log) == *"${3-}"* ]]
}

expect_checkpoint_at_last_row() {
    [[ $(postproc get time <run/checkpoint.nc) == $(tail -1 run/probes.csv | cut -d, -f1) ]]
}

expect_rerun_to_match() {
    fsikit run flap.ini -o run
    cmp run/probes.csv straight/probes.csv
    cmp run/steps.csv straight/steps.csv
    cmp <(postproc get time fluid_velocity <run/fields.nc) \
        <(postproc get time fluid_velocity <straight/fields.nc)
    diff <(grep -v wall_seconds run/summary.json) <(grep -v wall_seconds straight/summary.json)
}

@test "SIGKILL at random moments changes no result" {
    local rows=0 total
    total=$(wc -l <straight/probes.csv)
    for kills in 0 1 2 3; do
        launch --set output.checkpoint-seconds=0.0$((RANDOM % 10))
        eventually has_rows "$rows"
        sleep 0.0$((RANDOM % 10))
        kill -KILL -- "-$group" || :
        eventually all_ended
        rows=$(((kills + 1) * total / 5))
    done
    if [[ $(postproc get run_status <run/checkpoint.nc) == running ]]; then
        printf '0.123,4' | tee -a run/probes.csv >>run/steps.csv
    fi
    expect_rerun_to_match
}

@test "Ctrl-C leaves a checkpoint, which resumes exactly" {
    launch
    eventually has_rows 0
    kill -INT -- "-$group" || :
    eventually all_ended
    [[ $(<run/summary.json) != *finished* ]] || skip "the run ended before the signal"
    expect_end 130 interrupted
    expect_checkpoint_at_last_row
    expect_rerun_to_match
}

@test "a stop signal to fsikit alone leaves a checkpoint" {
    for signal in INT TERM; do
        rm -rf run
        launch_endless
        kill -$signal "$group"
        expect_end $((128 + $(kill -l $signal))) interrupted
        expect_checkpoint_at_last_row
    done
}

@test "SIGKILL to fsikit alone leaves nothing running" {
    launch_endless
    kill -KILL "$group"
    expect_end 137 interrupted
}

@test "a tool that is killed ends the run, by name" {
    for tool in meshmove fluidstep solidstep couple-iqn lte-adapt postproc; do
        rm -rf run
        launch_endless
        kill -KILL "$(processes "^$tool$")"
        expect_end 4 "$([[ $tool == postproc ]] && echo interrupted || echo failed)" $tool
    done
}

@test "a tool that is told to stop ends the run, by name" {
    for tool in fluidstep couple-iqn lte-adapt postproc; do
        rm -rf run
        launch_endless
        kill -TERM "$(processes "^$tool$")"
        expect_end "$([[ $tool == lte-adapt ]] && echo 143 || echo 4)" interrupted $tool
    done
}

@test "a file-by-file run can be stopped too" {
    launch_endless --pipeline files
    kill -INT -- "-$group"
    expect_end 130 interrupted
}

@test "two runs cannot share a folder" {
    launch_endless
    run -2 fsikit run flap.ini -o run --set time.end=1e5 --set time.step=0.02
    [[ $output == *"in use by another run"* ]]
    kill -TERM "$group"
    expect_end 143 interrupted
}

@test "a folder that has lost results is not resumed" {
    cp -a straight run
    sed -i '$d' straight/probes.csv
    run -2 fsikit run flap.ini -o straight --set time.end=2
    [[ $output == *"probes.csv has lost rows"* ]]
    truncate -s 5000 run/checkpoint.nc
    run -2 fsikit run flap.ini -o run --set time.end=2
    [[ $output == *checkpoint.nc* ]]
}
