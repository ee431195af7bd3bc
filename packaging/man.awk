# The man page of a --help; after help.awk and roff.awk. Variables: name, programs.

function page_of(command) {
    gsub(/ /, "-", command)
    return command
}

function first_sentence(sentences) {
    gsub(/\n/, " ", sentences)
    sub(/[.:]( .*)?$/, "", sentences)
    return sentences ~ /^[A-Z][a-z]/ ? tolower(substr(sentences, 1, 1)) substr(sentences, 2) : sentences
}

part == "Usage" { synopsis = substr($0, length("Usage: " name " ") + 1); next }
part == "Summary" { summary = summary $0 "\n"; description = description roff($0) "\n"; next }
part == "Example" { example = example roff(substr($0, 3)) "\n"; next }
part != heading { lists = lists ".SH " toupper(heading = part) "\n" }
{ lists = lists ".TP\n\\fB" roff(term) "\\fR\n" roff(text) "\n" }
part == "Commands" { related = related " " page_of(name " " term); commands = commands ", " term }

END {
    # A program that is only its commands is described by their names.
    purpose = summary ~ /^Each command/ ? substr(commands, 3) : first_sentence(summary)
    print_title(page_of(name), 1, purpose)
    print ".SH SYNOPSIS\n\\fB" roff(name) "\\fR " roff(synopsis)
    printf ".SH DESCRIPTION\n%s%s.SH EXAMPLE\n.EX\n%s.EE\n", description, lists, example
    parent = name
    if (name == "fsikit") sub(/fsikit/, "", programs)
    if (!sub(/ [^ ]*$/, "", parent)) parent = "fsikit"
    print_see_also(related " " (name == "fsikit" ? programs : page_of(parent)) " fsikit-case")
}
