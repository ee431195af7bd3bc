# Judges the table of `postproc compare --csv`. Prints the probe that moved most, and then in words
# whether all moved by less than `within`. The environment's EXACT lists the probes that are errors
# themselves; those count only if there are no others.

function abs(x) { return x < 0 ? -x : x }
function max(a, b) { return a > b ? a : b }
function percent(x) { return x >= UNDEFINED ? "an undefined amount" : sprintf("%.3g%%", 100 * x) }
function number(text) { return text ~ /nan|inf/ ? UNDEFINED : abs(text + 0) }

BEGIN {
    FS = ","
    UNDEFINED = 1e300
    for (i = split(ENVIRON["EXACT"], list, "\n"); i > 0; i--) exact[list[i]]
}

NR > 1 {
    name = $1
    for (i = 2; i <= NF - 6; i++) name = name "," $i
    if (gsub(/^"|"$/, "", name)) gsub(/""/, "\"", name)
    count++
    names[count] = vector[count] = name
    sub(/\.[xyz]$/, "", vector[count])
    others += !(name in exact)

    moved[count] = number($(NF - 4))
    size[count] = moved[count] > 0 && moved[count] < UNDEFINED ? $(NF - 5) / moved[count] : 0
    largest[vector[count]] = max(largest[vector[count]], size[count])
    cycle = max(number($(NF - 2)), max(number($(NF - 1)), number($NF)))
    settled[count] = cycle < moved[count] ? cycle : moved[count]
}

END {
    for (i = 1; i <= count; i++) {
        # A component that all but vanishes, as by symmetry, is measured against its vector.
        if (size[i] > 0 && size[i] < 1e-3 * largest[vector[i]])
            settled[i] = moved[i] *= size[i] / largest[vector[i]]
        if (others && names[i] in exact) continue
        if (!most || moved[i] > moved[most]) most = i
        if (!worst || settled[i] > settled[worst]) worst = i
    }
    if (moved[most] <= within) {
        print names[most]
        printf "Good enough: with more accurate steps, no probe moved by more than %s of its size.\n",
            percent(moved[most])
    } else if (settled[worst] <= within) {
        print names[most]
        printf "Good enough for the means, amplitudes and frequencies at the end, which moved by at most %s.\n",
            percent(settled[worst])
        printf "Not for values at a given time: %s moved by up to %s of its size.\n", names[most],
            percent(moved[most])
    } else {
        print names[worst]
        printf "Not good enough: with more accurate steps, %s moved by %s, and %s is allowed.\n",
            names[worst], percent(settled[worst]), percent(within)
        print "Put the tighter settings into the case, and verify again."
    }
}
