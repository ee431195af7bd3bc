# shellcheck shell=bash
# Runs tools as jobs of a script, so that a stop signal to the script reaches them, one that dies is
# named, and none outlives the script.

PATH=${FSIKIT_PIPELINES%/*}/bin:$PATH
export OPENBLAS_NUM_THREADS=${OPENBLAS_NUM_THREADS:-1} # idle threads would spin as each tool starts
stop_signal=

pass_on_stop() {
    local -a running
    [[ $stop_signal ]] || return 0
    mapfile -t running < <(jobs -p)
    kill -n "$stop_signal" "${running[@]}" 2>/dev/null || :
}
trap 'stop_signal=2; pass_on_stop' INT
trap 'stop_signal=15; pass_on_stop' TERM

# job COMMAND... &
# The shell would have a job ignore SIGINT. Descriptors 3 to 6 are the script's own.
job() {
    exec env --default-signal=INT setpriv --pdeathsig KILL "$@" 3>&- 4>&- 5>&- 6>&-
}

# await PID: gives the job's exit status, however many signals interrupt the wait.
await() {
    pass_on_stop
    while kill -0 "$1"; do wait "$1" || :; done
    wait "$1"
} 2>/dev/null

# verdict NAME STATUS: turns a job's exit status into one of our exit codes.
verdict() {
    local name=$1 status=$2
    if ((status == 0 || (status >= 2 && status <= 4))); then
        return "$status"
    elif [[ $stop_signal ]]; then
        return $((128 + stop_signal))
    elif ((status > 128)); then
        echo "fsikit: $name was ended by SIG$(kill -l "$status")" >&2
    else
        echo "fsikit: $name ended with exit code $status" >&2
    fi
    return 4
}

# call COMMAND...: runs one tool to its end. The script ends if it was asked to stop.
call() {
    local status=0
    job "$@" <&0 &
    await $! || status=$?
    [[ -z $stop_signal ]] || exit $((128 + stop_signal))
    verdict "$1" "$status"
}
