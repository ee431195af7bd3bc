# shellcheck shell=bash disable=SC2154 # the launcher sets `root`
# The help of bin/fsikit, laid out like that of the tools. It is also the one declaration of each
# option: the launcher's parser, the man pages and the completion all read it.

# option FORM TEXT, where FORM is as "-o, --output DIR", "-n" or "--set KEY=VALUE"
option() {
    printf '  %-27s  %s\n' "${1/#--/    --}" "$2"
}

# begin_help COMMAND SYNOPSIS SUMMARY
begin_help() {
    printf 'Usage: fsikit %s%s [OPTION]...\n\n%s\n\nOptions:\n' "$1" "${2:+ $2}" "$3"
}

# end_help EXAMPLE [LIST]
end_help() {
    option '-h, --help' 'show this help'
    option --version 'show the version'
    printf '%s\nExample:\n  %s\n' "${2:+$'\n'$2$'\n'}" "$1"
}

# describe HEADING PATTERN, with names on standard input: a row for each, with the first sentence
# of the file that PATTERN gives when its % is the name.
describe() {
    local name line text
    echo "$1:"
    while IFS= read -r name; do
        text=
        while IFS= read -r line && [[ $line == '# '* ]]; do
            text+="${line#'# '} "
        done <"$root/${2/\%/$name}"
        text=${text//et al. /et al.$'\t'}
        text=${text%%. *}
        printf '  %-22s  %s\n' "$name" "${text//$'\t'/ }"
    done
}

option_set() {
    option '--set SECTION.KEY=VALUE' 'override a setting; an empty value removes it'
}

options_of_runs() {
    option_set
    option '--pipeline NAME' 'another pipeline than the one that the case needs'
    option '-q, --quiet' 'show no progress'
}

help_fsikit() {
    cat <<END
Usage: fsikit COMMAND [ARGUMENT]...

Runs cases of fluid-structure interaction. It starts a pipeline of the tools meshgen,
lte-adapt, couple-iqn, meshmove, fluidstep, solidstep and postproc. Each command and each
tool has its own --help; meshgen --keys lists the keys of a case file.

Commands:
  new     copy a shipped case to start from
  check   find all that can be found wrong without solving
  run     run a case into a folder, or resume it
  verify  say whether the time steps are accurate enough
  study   run a case several times, for a table and a plot
  path    print the toolkit's folder

Options:
  -h, --help     show this help
      --version  show the version

Exit codes:
  0         success
  2         bad input or usage
  3         the computation failed
  4         an I/O error, or a tool died
  130, 143  stopped by SIGINT or SIGTERM

Example:
  fsikit new turek-hron-fsi3 flag && fsikit run flag/case.ini -o flag/run
END
}

help_run() {
    begin_help run 'CASE.ini -o DIR' \
        'Runs a case into the folder DIR. The same command again resumes an unfinished run and
leaves a finished one alone; a later time.end extends it.'
    option '-o, --output DIR' 'the run folder'
    options_of_runs
    option '--solid COMMAND' 'a shell command in the place of solidstep; see postproc wrap'
    option -n 'print the pipeline, and run nothing'
    end_help 'fsikit run case.ini -o run --set time.end=2' \
        "$(pipelines | describe Pipelines pipelines/%.mk)"
}

help_check() {
    begin_help check CASE.ini \
        'Finds all that can be found wrong in a case without solving, and describes it.'
    option_set
    end_help 'fsikit check case.ini --set mesh.refine=1'
}

help_new() {
    begin_help new 'EXAMPLE DIR' \
        'Copies a shipped case into DIR, with a Makefile for studies of it. No file is overwritten.'
    end_help 'fsikit new turek-hron-fsi3 flag' "$(examples | describe Cases cases/%/case.ini)"
}

help_path() {
    begin_help path '' 'Prints the folder that holds bin/, pipelines/, cases/ and examples/.'
    # shellcheck disable=SC2016
    end_help 'ls "$(fsikit path)/cases"'
}

help_study() {
    begin_help study 'NAME CASE.ini -o DIR' \
        'Runs a case several times, and leaves DIR/table.csv and DIR/plot.svg. Each study has
its own --help.'
    end_help 'fsikit study time-order case.ini -o order' \
        "$(studies | describe Commands pipelines/studies/%.mk)"
}

# A study's options are the variables to which its Makefile gives a default: "NAME DEFAULT".
study_defaults() {
    sed -n 's/ ?= */ /p' "$root/pipelines/studies/$1.mk"
}

options_of_study() {
    local name default row
    local -A meanings=(
        [JITTER]='FRACTION vary each step at random by up to this'
        [MEASURE]='PROBES what to tabulate: words PROBE or PROBE:STATISTIC'
        [METHODS]='NAMES the rows of pipelines/studies/methods.txt to run'
        [PARAMETER]='NAME the parameter that sets the size of the cells'
        [REFERENCE]='RUN a finished run to measure against'
        [SAMPLES]='N the number of times at which the error is taken'
        [SLURM]='OPTIONS make each run a job: yes, or options for sbatch'
        [STEPS]='LIST the numbers of steps'
        [TOLERANCES]='LIST the values of time.tolerance'
        [VALUES]='LIST the values of the parameter'
        [VARY]='GRID keys and their values, as SECTION.KEY: VALUE...'
        [WITHIN]='FRACTION how far a probe may move')
    option '-o, --output DIR' 'the folder of the study'
    option '-j N' 'the number of runs at once'
    options_of_runs
    while read -r name default; do
        row=${meanings[$name]-VALUE the variable $name}
        option "--${name,,} ${row%% *}" "${row#* }${default:+ (${default// /,})}"
    done < <(study_defaults "$1")
}

help_one_study() {
    local summary rows
    local -A needed=(
        [space-order]=' --parameter h --values 0.04,0.02,0.01'
        [sweep]=" --vary 'solid.young: 1e6 2e6 4e6' --measure tip.y:max")
    summary=$(sed -n '1s/^# //p' "$root/pipelines/studies/$1.mk")
    rows=$(options_of_study "$1")
    [[ $rows != *' LIST '* ]] ||
        summary+=$'\nA LIST is numbers with commas between them, from coarse to fine.'
    begin_help "study $1" 'CASE.ini -o DIR' "$summary"
    printf '%s\n' "$rows"
    end_help "fsikit study $1 case.ini -o studies/$1${needed[$1]-}"
}

help_verify() {
    begin_help verify CASE.ini \
        'Runs a case as it is and with more accurate steps, and says whether the probes agree.'
    options_of_study verify
    end_help 'fsikit verify case.ini --within 0.001'
}
