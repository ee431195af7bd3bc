# Reads lines of LABEL,SIZE,ERROR,NAME, from coarse to fine. Prints a row for each label, with each
# name's error and its order since the row above; then the row `fit`, with the least-squares order.
# An error at or below `noise` has no order, and a name with no other errors is `exact`.

BEGIN { FS = "," }

{
    name = $0
    sub(/^[^,]*,[^,]*,[^,]*,/, "", name)
    if (!(name in known)) { known[name]; names[++columns] = name }
    if ($1 "" != labels[rows] "") { labels[++rows] = $1; sizes[rows] = $2 }
    errors[rows, name] = $3
}

# The slope of log error over log size, through the rows from `first` to `last`.
function order(name, first, last,    i, n, x, y, sx, sy, sxx, sxy, spread) {
    for (i = first; i <= last; i++) {
        if (errors[i, name] ~ /nan|inf/) return "nan"
        if (errors[i, name] + 0 <= noise) continue
        x = log(sizes[i]); y = log(errors[i, name])
        n++; sx += x; sy += y; sxx += x * x; sxy += x * y
    }
    if (n == 0) return "exact"
    spread = n * sxx - sx * sx
    return spread > 1e-12 ? sprintf("%.2f", (n * sxy - sx * sy) / spread) : ""
}

END {
    printf "%s", heading
    for (c = 1; c <= columns; c++) {
        title = names[c]
        sub(/"?$/, "_order&", title)
        printf ",%s,%s", names[c], title
    }
    for (r = 1; r <= rows; r++) {
        printf "\n%s,%.6g", labels[r], sizes[r]
        for (c = 1; c <= columns; c++)
            printf ",%.3e,%s", errors[r, names[c]], (r > 1 ? order(names[c], r - 1, r) : "")
    }
    printf "\nfit,"
    for (c = 1; c <= columns; c++) printf ",,%s", order(names[c], 1, rows)
    print ""
}
