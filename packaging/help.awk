# Reads the text of a --help, for the rules of another file. It is "Usage: ...", a summary, and lists
# under headings such as "Options:". A row of a list is indented, with two spaces or more between its
# term and its text.
#
# Sets `part` to "Usage", "Summary" or the heading; and in a row, `term` and `text`.

{ term = text = "" }
NR == 1 { part = "Usage" }
NR > 1 && /^[^ ]/ { part = "Summary" }
/^[A-Z][A-Za-z ]*:$/ { part = substr($0, 1, length($0) - 1); next }
/^$/ { next }
/^ / && part != "Example" {
    term = $0
    sub(/^ +/, "", term)
    if (match(term, /  +/) || (part == "Commands" && match(term, / /))) {
        text = substr(term, RSTART + RLENGTH)
        term = substr(term, 1, RSTART - 1)
    }
}
