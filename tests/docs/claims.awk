# Prints what a page says exists, as "LINE KIND WORDS"; after blocks.awk. The kinds are command,
# mention (a command within a sentence), key, path and link.

function claim(what, words) {
    print FNR, what, words
}

function claim_paths(line,    words, count, i) {
    gsub(/\$\((shell )?fsikit path\)"?\/|\/path\/to\/fsikit\//, " ", line)
    count = split(line, words, /[ "'=]+/)
    for (i = 1; i <= count; i++)
        if (words[i] ~ /^(bin|cases|docs|examples|lib|mk|packaging|pipelines|scripts|tests|tools)\/[^A-Z]*$/)
            claim("path", words[i])
}

# Without its quotes, a command within a command is split like any other.
function claim_commands(what, line,    commands, count, i) {
    sub(/(^| )#.*/, "", line)
    claim_paths(line)
    gsub(/\$\([^)]*\)|["'\\()]/, "", line)
    gsub(/ -- /, " | ", line)
    gsub(/ --solid /, " --solid - | ", line)
    count = split(line, commands, /\|+|&&|;/)
    for (i = 1; i <= count; i++) if (commands[i] ~ /[^ ]/) claim(what, commands[i])
}

function claim_span(span) {
    if (span ~ /^--(set|pipeline) /) span = "fsikit run " span
    if (span ~ /^[a-z]+\.[a-z.-]+( *=|$)/ && span !~ /\.(c|h|csv|geo|ini|mk|msh|nc|pvd|vtu)$/) {
        sub(/ *=.*/, "", span)
        claim("key", span)
    } else claim_commands("mention", span)
}

kind == "console" && !continued && !sub(/^\$ /, "", text) { next }
kind == "sh" || kind == "console" {
    command = command text
    if (!(continued = text ~ /[\\|]$/)) { claim_commands("command", command); command = "" }
}
kind == "ini" && text ~ /^\[/ { section = substr(text, 2, index(text, "]") - 2) }
kind == "ini" && match(text, /^[a-z-]+ *=/) { split(text, word, /[ =]/); claim("key", section "." word[1]) }
kind == "other" || kind == "make" { claim_paths(text) }
kind == "prose" {
    count = split(text, spans, "`")
    rest = ""
    for (i = 1; i <= count; i++)
        if (i % 2) rest = rest spans[i]
        else if (i < count) claim_span(spans[i])
    for (; match(rest, /\]\([^) ]+\)/); rest = substr(rest, RSTART + RLENGTH))
        claim("link", substr(rest, RSTART + 2, RLENGTH - 3))
}
