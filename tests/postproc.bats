#!/usr/bin/env bats
# The commands of postproc that read results: stats, compare, export, report, frames and extract.
# shellcheck disable=SC2016,SC2030,SC2031,SC2154 # backquotes as data; `run` sets $output and $stderr

bats_require_minimum_version 1.5.0

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# Prints 4 s of wave = 3 + AMPLITUDE sin(2 pi 2.5 t) and ramp = t, at about ROWS uneven steps a period.
waves() {
    LC_ALL=C awk -v amplitude="${1:-2}" -v rows="${2:-20}" 'BEGIN {
        print "time,wave,ramp"
        for (i = 0; i <= 10 * rows; i++) {
            t = (i + 0.3 * sin(2 * i) * (i < 10 * rows)) / (2.5 * rows)
            printf "%.12g,%.12g,%.12g\n", t, 3 + amplitude * sin(5 * atan2(0, -1) * t), t
        }
    }'
}

# Prints the cell of $output, a CSV or Markdown table, in the row and the column with these names.
cell() {
    awk -F ' *[,|] *' -v row="$1" -v column="$2" '
        { sub(/^\| /, "") }
        !found { for (i = 1; i <= NF; i++) if ($i == column) found = i; next }
        $1 == row { print $found }' <<<"$output"
}

# Usage: expect_cell ROW COLUMN TRUTH RELATIVE_TOLERANCE
expect_cell() {
    local value
    value=$(cell "$1" "$2")
    echo "$1 $2 is $value, and should be $3"
    [[ $value == *[0-9] ]]
    LC_ALL=C awk -v x="$value" -v y="$3" -v most="$4" 'BEGIN { exit !((x / y - 1)^2 <= most^2) }'
}

# Usage: refused WORDS ARGUMENT...
refused() {
    run -2 --separate-stderr postproc "${@:2}"
    [[ $stderr == *"$1"* && -z $output ]]
}

references() {
    printf '%s\n' '# A source, with a comma' quantity,probe,statistic,factor,reference,tolerance "$@"
}

@test "stats measures a sine at uneven steps, and finds no oscillation in a ramp" {
    waves >a.csv
    run -0 postproc stats a.csv
    [[ ${lines[0]} == probe,last,min,max,mean,amplitude,frequency ]]
    expect_cell wave mean 3 1e-4
    expect_cell wave amplitude 2 2e-4
    expect_cell wave frequency 2.5 2e-5
    [[ ${lines[2]} == ramp,4,0,4,nan,nan,nan ]]
}

@test "stats takes a run folder, a span and a difference of columns" {
    mkdir run && waves >run/probes.csv
    run -0 postproc stats run --probe ramp --probe 'wave - ramp' --from 1 --to 2
    [[ ${#lines[@]} == 3 && ${lines[1]} == ramp,2,1,2,nan,nan,nan ]]
    expect_cell 'wave - ramp' last 1 1e-3
}

@test "stats gives the published Turek-Hron values from the published curves" {
    series=$BATS_TEST_DIRNAME/../../shared/data/series
    [[ -d $series ]] || skip "the published curves are not in ../shared/data"
    run -0 postproc stats "$series/turek-hron-fsi2.csv"
    expect_cell ux amplitude 0.01270 2e-3
    expect_cell uy amplitude 0.0816 2e-3
    expect_cell drag amplitude 77.65 2e-3
    expect_cell drag frequency 3.86 1e-3
    expect_cell lift amplitude 237.8 2e-3
    expect_cell lift frequency 1.93 1e-3
    run -0 postproc stats "$series/turek-hron-fsi3.csv"
    expect_cell uy amplitude 0.03499 3e-3
    expect_cell drag mean 460.5 1e-3
    expect_cell drag amplitude 27.74 1e-2
    expect_cell lift frequency 5.46 3e-3
    run -0 postproc stats "$series/turek-hron-csm3.csv"
    expect_cell uy mean -0.063607 1e-4
    expect_cell uy amplitude 0.065160 3e-4
    expect_cell uy frequency 1.094 1e-3
}

@test "a table reads the same as spreadsheets save it" {
    waves >a.csv
    { printf 'Run 3, fine\r\n\r\n' && tr ',.' ';,' <a.csv | sed 's/$/;\r/'; } >semicolons.csv
    tr , '\t' <a.csv | iconv -t UTF-16 >tabs.csv
    sed 's/[^,]*/"&"/g; s/time/Time/; 1s/$/,remark/; 5s/$/,"a ""b"", c"\n,,\n# note/' a.csv >quotes.csv
    head -c -1 a.csv >open.csv
    { cat a.csv && printf 4.1,2.; } >torn.csv
    mkdir run && { cat a.csv && printf 4.1,2.5,4; } >run/probes.csv
    for table in semicolons.csv tabs.csv quotes.csv open.csv torn.csv run; do
        diff <(postproc stats a.csv) <(postproc stats "$table")
    done
}

@test "a bad table is refused with its file, line and cause" {
    refused "cannot open a.csv" stats a.csv
    printf 't,a\n0,1\n' >a.csv && refused "a.csv: no header found" stats a.csv
    printf 'time,a\n' >a.csv && refused "a.csv has no rows" stats a.csv
    printf 'time,a,a\n0,1,2\n' >a.csv && refused "a.csv:1: two columns are named 'a'" stats a.csv
    printf 'time,a\n0,1\n\n1,x\n' >a.csv && refused "a.csv:4: a: a number is needed, not 'x'" stats a.csv
    printf 'time,a\n0,1\n#REF!,1\n' >a.csv && refused "a.csv:3: time: a number is needed" stats a.csv
    printf 'time,a\n0,1,5\n' >a.csv && refused "a.csv:2: the row has 3 cells" stats a.csv
    printf 'time,a\n1,1\n1,2\n' >a.csv && refused "a.csv:3: time must increase" stats a.csv
    printf 'time;a\n0;0,5\n1;1.234\n' >a.csv && refused "a.csv:3: a: '1.234' has a point" stats a.csv
    waves >a.csv
    refused "did you mean 'wave'" stats a.csv --probe wav
    refused "has times from 0 to 4" stats a.csv --from 5
}

@test "compare passes within the tolerances, and only shows a row that has none" {
    waves >a.csv
    references 'height,wave,amplitude,1000,2020,2%' 'gap,ramp - wave,last,,1,0.01%' \
        'shown,wave,mean,1,6,' >reference.csv
    run -0 postproc compare a.csv reference.csv
    expect_cell height result 2000 2e-4
    expect_cell shown 'error %' -50 1e-3
    [[ $(cell height verdict) == ok && $(cell gap verdict) == ok && -z $(cell shown verdict) ]]
    [[ ${#lines[0]} == "${#lines[1]}" && ${#lines[0]} == "${#lines[4]}" ]]
}

@test "compare exits with 3 on a miss or a NaN" {
    waves >a.csv
    references 'height,wave,amplitude,1,2.1,2%' 'level,wave,mean,1,3,1%' >reference.csv
    run -3 postproc compare a.csv reference.csv
    [[ $(cell height verdict) == FAIL && $output == *"1 of 2 quantities miss"* ]]
    references 'pitch,ramp,frequency,1,2,50%' >reference.csv
    run -3 postproc compare a.csv reference.csv
    [[ $(cell pitch verdict) == FAIL && $output == *"does not oscillate"* ]]
}

@test "compare refuses a bad reference row" {
    waves >a.csv
    references 'q,wave,amplitud,1,2,1%' >r.csv && refused "r.csv:3: unknown statistic" compare a.csv r.csv
    references 'q,tip,last,1,2,1%' >r.csv && refused "unknown column 'tip'" compare a.csv r.csv
    references 'q,wave,last,1,2,0.02' >r.csv && refused "a percentage such as 2%" compare a.csv r.csv
    references 'q,wave,last,1,0,1%' >r.csv && refused "must not be 0" compare a.csv r.csv
    references >r.csv && refused "r.csv has no rows" compare a.csv r.csv
}

@test "compare measures how far two runs with different steps are apart" {
    waves 2.1 20 >a.csv
    waves 2 70 | head -n 600 >b.csv
    run -0 postproc compare a.csv b.csv --tolerance 0.02
    expect_cell wave difference 0.1 1e-2
    expect_cell wave relative 0.0196 1e-2
    expect_cell wave amplitude 0.05 1e-2
    run -3 postproc compare a.csv b.csv --tolerance 0.019
    [[ $output == *"wave differs by 0.0196"* ]]
    postproc compare a.csv a.csv --tolerance 0
}

@test "compare fails on a NaN in a run, and refuses runs with nothing in common" {
    waves >a.csv
    sed '9s/,[^,]*,/,nan,/' a.csv >b.csv
    run -3 postproc compare a.csv b.csv --tolerance 1
    printf 'time,other\n1,1\n' >b.csv && refused "no column in common" compare a.csv b.csv
    printf 'time,wave\n5,1\n' >b.csv && refused "none from 0 to 4" compare a.csv b.csv
}

@test "the report keeps names and messages as text, and draws rejected trials" {
    mkdir run
    waves | sed '1s/wave/<b>`x`\&/' >run/probes.csv
    printf 'time,dt,accepted,iterations\n1,1,1,3\n3,2,0,9\n2,1,1,4\n' >run/steps.csv
    printf '{"status": "failed", "message": "<script>\\"a\\""}' >run/summary.json
    postproc report run
    run -1 grep -E '<b>|<script>' run/report.html
    grep -qF '<th>&lt;b&gt;`x`&amp;</th>' run/report.html
    grep -qF '<td>&lt;script&gt;&quot;a&quot;</td>' run/report.html
    grep -qF '>rejected<' run/report.html
    [[ $(grep -c '<svg' run/report.html) == 4 ]]
}

@test "without gnuplot the report says that it has no plots" {
    mkdir run && waves >run/probes.csv
    env PATH=/nonexistent "$(command -v postproc)" report run
    grep -q 'No plots: cannot start gnuplot' run/report.html
    grep -q '<th>wave</th>' run/report.html
    refused "not a run folder" report .
}
