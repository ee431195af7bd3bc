# shellcheck shell=bash
# Every shell of `make sanitize` reads this first. AddressSanitizer reserves terabytes of addresses,
# so a test's limit on them becomes one on the size of an allocation.
ulimit() {
    if [[ $1 == -v ]]; then
        export ASAN_OPTIONS+=:max_allocation_size_mb=$(($2 / 1024))
    else
        builtin ulimit "$@"
    fi
}

# A program that links our library needs the sanitizers' own. Make has exported its flags.
cc() {
    local flags=()
    [[ " $* " == *" -shared "* ]] || read -ra flags <<<"-fsanitize=address,undefined ${LDFLAGS-}"
    command cc "$@" "${flags[@]}"
}
