# The completion's rows for a --help; after help.awk. Variable: name.

function add(key, word) {
    if (!(key in words)) keys[++count] = key
    words[key] = words[key] " " word
}

part == "Usage" && /-- [A-Z]/ { add("runs " name, "yes") }
part == "Commands" { add("commands " name, term) }
part == "Pipelines" || part == "Cases" { add(tolower(part), term) }
part == "Options" {
    forms = split(term, form, /,? /)
    for (i = 1; i <= forms && form[i] ~ /^-/; i++) {
        add("options " name, form[i])
        if (form[forms] !~ /^-/) add("valued " name, form[i])
    }
}

END {
    # Every program answers these, even if its help does not list them.
    if (!(("options " name) in words)) add("options " name, "-h --help --version")
    for (i = 1; i <= count; i++) printf "    ['%s']='%s'\n", keys[i], substr(words[keys[i]], 2)
}
