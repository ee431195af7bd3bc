/* The schemes by name, and their coefficients from a case's settings. */
#include "time/scheme.h"

#include <math.h>

/* For the α schemes, αm = (m[0] + m[1] ρ∞)/(1 + ρ∞), and likewise αf. */
static const struct row {
    const char *name;
    fsi_family family;
    int order;
    double m[2], f[2];
} rows[] = {
    {"eg-alpha", FSI_END_ALPHA, 2, {1.5, -0.5}, {1, 0}},
    {"generalized-alpha", FSI_ALPHA, 2, {1.5, -0.5}, {1, 0}},
    {"theta", FSI_ONE_LEG, 2, {0}, {0}},
    {"bdf1", FSI_BDF, 1, {0}, {0}},
    {"bdf2", FSI_BDF, 2, {0}, {0}},
    {"bdf3", FSI_BDF, 3, {0}, {0}},
    {"newmark", FSI_NEWMARK, 2, {1, 1}, {1, 1}},
    {"bossak", FSI_NEWMARK, 2, {2, 0}, {1, 1}},
    {"chung-hulbert", FSI_NEWMARK, 2, {2, -1}, {1, 0}},
};

/* A field's own section if it has the key, and otherwise [time]. */
static const char *section_for(const fsi_case *settings, const char *field, const char *key)
{
    return fsi_case_find(settings, field, key) ? field : "time";
}

/* Plain Newmark has no ρ∞; its γ and β are given instead. */
static fsi_status read_newmark(fsi_case *settings, const char *field, fsi_scheme *s)
{
    const bool plain = fsi_case_is(settings, field, "scheme", "newmark");
    static const char *const keys[] = {"gamma", "beta"};
    for (int k = 0; k < FSI_COUNT(keys); k++)
        if (!plain && fsi_case_find(settings, field, keys[k]))
            return fsi_case_fail(settings, field, keys[k], "this is for newmark, not for %s",
                                 s->name);

    s->gamma = fsi_case_number_or(settings, field, "gamma", 0.5 + s->alpha_m - s->alpha_f);
    s->beta = fsi_case_number_or(settings, field, "beta", pow(s->gamma + 0.5, 2) / 4);
    if (plain && s->gamma > 0.55)
        s->order = 1;
    if (plain && s->beta < s->gamma / 2)
        return fsi_case_fail(settings, field, "beta",
                             "%g is below gamma/2, where the mesh's highest modes are unstable",
                             s->beta);
    return FSI_OK;
}

fsi_status fsi_scheme_read(fsi_case *settings, const char *field, fsi_scheme *scheme)
{
    const struct row *row = rows;
    while (row + 1 < rows + FSI_COUNT(rows) &&
           !fsi_case_is(settings, section_for(settings, field, "scheme"), "scheme", row->name))
        row++;
    const char *rho_section = section_for(settings, field, "rho-infinity");
    const double rho = fsi_case_number(settings, rho_section, "rho-infinity");
    *scheme = (fsi_scheme){.name = row->name,
                           .family = row->family,
                           .order = row->order,
                           .theta = fsi_case_number(settings, "time", "theta"),
                           .theta_slope = fsi_case_number(settings, "time", "theta-slope"),
                           .alpha_m = (row->m[0] + row->m[1] * rho) / (1 + rho),
                           .alpha_f = (row->f[0] + row->f[1] * rho) / (1 + rho)};
    if (row->family == FSI_ONE_LEG && scheme->theta > 0.55)
        scheme->order = 1;

    if (row->m[0] == row->m[1] && rho_section == field)
        return fsi_case_fail(settings, field, "rho-infinity", "%s has no such parameter",
                             row->name);
    if (row->family == FSI_NEWMARK && row->m[1] == 0 && rho < 0.5)
        return fsi_case_fail(settings, rho_section, "rho-infinity",
                             "%s cannot damp below 0.5; chung-hulbert can", row->name);
    return read_newmark(settings, field, scheme);
}
