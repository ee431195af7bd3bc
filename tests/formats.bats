#!/usr/bin/env bats
# Runs that earlier versions left unfinished, as scripts/record-format wrote them.

load helpers

@test "formats: the present version has its files" {
    ls "$ROOT/tests/formats/$(meshgen "$CASES/stretch.ini" | postproc get format_version)"/*.tar.xz
}

# Another processor may take other steps, but ends within the tolerances of the case.
@test "formats: a run of each version opens, and resumes to its recorded answer" {
    for archive in "$ROOT"/tests/formats/*/*.tar.xz; do
        echo "$archive"
        cd "$(mktemp -dp "$BATS_TEST_TMPDIR")" && tar -xJf "$archive"
        local rows=$(($(postproc get step <run/checkpoint.nc) + 1))
        holds "$rows > 10 && $rows < $(wc -l <answer.csv) - 3"
        fsikit run case.ini -o run --quiet
        cmp <(head -n "$rows" run/probes.csv) <(head -n "$rows" answer.csv)
        for column in $(head -n 1 answer.csv | tr , ' '); do
            holds "abs($(last "$column") - ($(last "$column" answer.csv))) <= \
                1e-4 * abs($(last "$column" answer.csv))"
        done
        postproc export run -o vtk
    done
}
