# Reads Markdown, for the rules of another file. Sets `text` to the line without a block's indent,
# `start` to the line where its block begins, `info` to what follows the opening fence, and `kind`:
#
#   prose     outside any block
#   sh        commands: a block fenced as sh, or an indented one that starts like a command
#   ini       a part of a case file, fenced as ini or indented
#   other     any other indented block; a fenced one has the first word of its `info`

function kind_of_indented(line) {
    if (line ~ /^\[[a-z]/) return "ini"
    return line ~ /^[a-z][a-z0-9\/_-]*( +[^ =]| *$)/ ? "sh" : "other"
}

{ text = $0 }
/^```/ {
    fenced = !fenced
    info = substr($0, 4)
    kind = fenced ? info : "prose"
    sub(/ .*/, "", kind)
    start = FNR
    next
}
!fenced && /^    / && after_blank && kind == "prose" {
    kind = kind_of_indented(substr($0, 5))
    info = ""
    start = FNR
}
!fenced && !/^(    |$)/ { kind = "prose" }
!fenced && kind != "prose" { text = substr($0, 5) }
{ after_blank = $0 == "" }
