# Reads the tables of meshgen --keys, for the rules of another file. Sets `section`; and in a key's
# row `key`, `value`, `fallback`, `unit` and `meaning`.

{ key = "" }
/^## \[/ { section = substr($2, 2, length($2) - 2) }
/^\| `/ {
    split(substr($0, 2, length($0) - 3), cell, / \| /)
    key = cell[1]; value = cell[2]; fallback = cell[3]; unit = cell[4]; meaning = cell[5]
    gsub(/[ `]/, "", key)
}
