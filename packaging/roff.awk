# Writing man pages. Variables: version, date.

function roff(line,    pieces, count, i) {
    count = split(line, pieces, /\\/)
    line = pieces[1]
    for (i = 2; i <= count; i++) line = line "\\e" pieces[i]
    gsub(/-/, "\\-", line)
    gsub(/'/, "\\(aq", line)
    gsub(/`/, "\\(ga", line)
    gsub(/\^/, "\\(ha", line)
    return line ~ /^\./ ? "\\&" line : line
}

function print_title(page, number, purpose) {
    print ".\\\" -*- coding: UTF-8 -*-"
    printf ".TH %s %d %s \"%s\" \"fsikit manual\"\n", roff(toupper(page)), number, date, version
    print ".nh\n.ad l\n.SH NAME\n" roff(page " - " purpose)
}

# `pages` has spaces between its names.
function print_see_also(pages,    names, count, i) {
    print ".SH SEE ALSO"
    count = split(pages, names, " ")
    for (i = 1; i <= count; i++)
        printf ".BR \\%%%s (%d)%s\n", roff(names[i]), names[i] == "fsikit-case" ? 5 : 1, i < count ? "," : ""
    print ".PP\nThe manual is in\n.I share/doc/fsikit\nunder the prefix of the installation."
}
