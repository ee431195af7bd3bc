# The man page of the case keys; after keys.awk and roff.awk.

# Markdown's code becomes bold, and a link its text.
function plain(markdown,    pieces, count, i, line) {
    while (match(markdown, /\[[^]]*\]\([^)]*\)/)) {
        line = substr(markdown, RSTART + 1, RLENGTH - 1)
        markdown = substr(markdown, 1, RSTART - 1) substr(line, 1, index(line, "](") - 1) \
            substr(markdown, RSTART + RLENGTH)
    }
    count = split(markdown, pieces, "`")
    line = ""
    for (i = 1; i <= count; i++) line = line (i % 2 ? roff(pieces[i]) : "\\fB" roff(pieces[i]) "\\fR")
    return line
}

BEGIN {
    print_title("fsikit-case", 5, "the keys of a case file")
    print ".SH DESCRIPTION"
    print "A case is an INI file. Units are in length L, time T and mass M; any consistent ones do."
    print "The section\n.B [parameters]\nnames numbers for use in expressions."
    print "LABEL is a name of your choice, and by default that of a group of the mesh."
    print ".B " roff("--set SECTION.KEY=VALUE") "\noverrides a key on the command line.\n.SH KEYS"
}
/^## \[/ { print ".SS [" section "]" }
key {
    print ".TP\n\\fB" roff(key) "\\fR\n" plain(meaning) ".\n.br"
    print roff("Value: " value (unit != "" ? "; unit: " unit : "") \
        (fallback != "" ? "; default: " fallback : "") ".")
}
END { print_see_also("fsikit meshgen") }
