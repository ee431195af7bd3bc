# shellcheck shell=bash disable=SC2154 # packaging/manual.sh appends the table _fsikit_words
# Bash completion for fsikit and its tools. Where it offers nothing, the shell offers files.

# Prints the settings that can follow --set. Labels and parameters come from the word in hand, and
# from the case file on the line.
_fsikit_keys() {
    local current=$1 file=$2 key label labels=()
    [[ ! -f $file ]] ||
        mapfile -t labels < <(sed -nE 's/^\[([a-z]+\.[[:alnum:]_.-]+)\].*/\1/p' -- "$file")
    [[ $current != *.*.* ]] || labels=("${current%.*}")
    for key in ${_fsikit_words[keys]}; do
        [[ $key == *.LABEL.* ]] || echo "$key="
        for label in "${labels[@]}"; do
            [[ $key != "${label%%.*}".LABEL.* ]] || echo "$label.${key##*.}="
        done
    done
    [[ ! -f $file ]] ||
        sed -nE '/^\[parameters\]/,/^\[/s/^([[:alnum:]_]+) *=.*/parameters.\1=/p' -- "$file"
}

_fsikit_settings() {
    local key=${1%%=*} choice
    [[ $1 == *=* ]] || { _fsikit_keys "$@" && return; }
    [[ $key != *.*.* ]] || key=${key%%.*}.LABEL.${key##*.}
    for choice in ${_fsikit_words[choices $key]-}; do echo "${1%%=*}=$choice"; done
}

# Prints the candidates for the last of the words, which start with the program.
_fsikit_candidates() {
    local name=${1##*/} current=${*: -1} option='' file='' operands=0 word
    for word in "${@:2:$#-2}"; do
        if [[ $option ]]; then
            option=
        elif [[ $name == -- ]]; then
            name=${word##*/}
        elif [[ $word == -- && ${_fsikit_words[runs $name]-} ]]; then
            name=--
        elif [[ " ${_fsikit_words[valued $name]-} " == *" $word "* ]]; then
            option=$word
        elif [[ " ${_fsikit_words[commands $name]-} " == *" $word "* ]]; then
            name+=" $word"
        elif [[ $word != -* ]]; then
            operands=$((operands + 1))
            [[ $word != *.ini ]] || file=$word
        fi
    done
    case $option/$current/$name/$operands in
    --set/*) _fsikit_settings "$current" "$file" ;;
    --pipeline/*) echo "${_fsikit_words[pipelines]}" ;;
    -*) ;;
    /-*) echo "${_fsikit_words[options $name]-}" ;;
    */--/*) echo "${_fsikit_words[programs]}" ;;
    *'/fsikit new/0') echo "${_fsikit_words[cases]}" ;;
    *) echo "${_fsikit_words[commands $name]-}" ;;
    esac
}

# The shell's own words are split at each =, so the line is split anew.
_fsikit() {
    local IFS=$' \t\n' line=${COMP_LINE::COMP_POINT} words candidates candidate current
    # shellcheck disable=SC2162 # a backslash keeps a space within its word
    read -a words <<<"$line"
    [[ $line != *[^\\][[:space:]] ]] || words+=('')
    [[ ${words[-1]} != --*=* ]] ||
        words=("${words[@]::${#words[@]}-1}" "${words[-1]%%=*}" "${words[-1]#*=}")
    current=${words[-1]}
    read -rd '' -a candidates < <(_fsikit_candidates "${words[@]}") || :
    COMPREPLY=()
    for candidate in "${candidates[@]}"; do
        [[ $candidate == "$current"* ]] || continue
        [[ $current != *=* || $COMP_WORDBREAKS != *=* ]] || candidate=${candidate#*=}
        COMPREPLY+=("$candidate")
    done
    [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null || :
}
