# The completion's rows for the case keys; after keys.awk.

key { keys = keys " " section "." key }
key && (sub(/^one of /, "", value) || sub(/^true or false$/, "true false", value)) {
    gsub(/,/, "", value)
    printf "    ['choices %s.%s']='%s'\n", section, key, value
}
END { printf "    ['keys']='%s'\n", substr(keys, 2) }
