#include "case/keys.h"

#include <string.h>

#define POSITIVE "(0, inf)"
#define SCHEMES "eg-alpha, generalized-alpha, theta, bdf1, bdf2, bdf3"
#define ESTIMATES "asymptotic, ab2, taylor, none"

/* clang-format off */
static const fsi_key keys[] = {
    {"mesh", "file", FSI_KEY_TEXT, NULL, NULL, NULL,
     "A Gmsh `.geo` script or `.msh` file, relative to the case file"},
    {"mesh", "fluid", FSI_KEY_TEXT, NULL, NULL, NULL, "A mesh file for the fluid alone"},
    {"mesh", "solid", FSI_KEY_TEXT, NULL, NULL, NULL, "A mesh file for the solid alone"},
    {"mesh", "scale", FSI_KEY_NUMBER, "1", POSITIVE, NULL, "Factor on all mesh coordinates"},
    {"mesh", "motion", FSI_KEY_CHOICE, "nonlinear", "nonlinear, elastic, harmonic, none", NULL,
     "How the fluid mesh follows the interface; `none` is for motions far below a cell's size"},
    {"mesh", "stiffening", FSI_KEY_NUMBER, "1", "[0, 3]", NULL,
     "A cell's stiffness in mesh motion is its volume to the minus this power"},
    {"mesh", "displacement", FSI_KEY_VECTOR, NULL, NULL, "L",
     "Prescribed motion of the whole fluid mesh, in reference coordinates; for flow alone"},

    {"fluid", "region", FSI_KEY_TEXT, "fluid", NULL, NULL, "Physical groups, by name or number"},
    {"fluid", "density", FSI_KEY_NUMBER, NULL, POSITIVE, "M/L³", "Density"},
    {"fluid", "viscosity", FSI_KEY_NUMBER, NULL, POSITIVE, "M/(L T)", "Dynamic viscosity"},
    {"fluid", "gravity", FSI_KEY_VECTOR, NULL, NULL, "L/T²", "Body force per unit mass"},
    {"fluid", "mass-source", FSI_KEY_SCALAR, NULL, NULL, "1/T", "Prescribed divergence of the velocity"},
    {"fluid", "initial-velocity", FSI_KEY_VECTOR, NULL, NULL, "L/T", "Velocity at t = 0; at rest if absent"},
    {"fluid", "convection", FSI_KEY_BOOLEAN, "true", NULL, NULL, "Without it, the flow is Stokes flow"},
    {"fluid", "scheme", FSI_KEY_CHOICE, NULL, SCHEMES, NULL, "In place of `time.scheme`"},
    {"fluid", "rho-infinity", FSI_KEY_NUMBER, NULL, "[0, 1]", NULL, "In place of `time.rho-infinity`"},
    {"fluid", "estimate", FSI_KEY_CHOICE, NULL, ESTIMATES ", explicit-ab2", NULL, "In place of `time.estimate`"},
    {"fluid", "tolerance", FSI_KEY_NUMBER, NULL, "[1e-12, 1)", NULL, "In place of `time.tolerance`"},
    {"fluid", "absolute-tolerance", FSI_KEY_NUMBER, NULL, POSITIVE, NULL,
     "In place of that: a bound on the norm of the velocity's local error itself"},

    {"fluid.*", "boundary", FSI_KEY_TEXT, NULL, NULL, NULL, "Groups; the section's label if absent"},
    {"fluid.*", "velocity", FSI_KEY_VECTOR, NULL, NULL, "L/T",
     "Velocity; a component may be `free` of traction instead"},
    {"fluid.*", "pressure", FSI_KEY_SCALAR, NULL, NULL, "M/(L T²)",
     "The do-nothing condition μ ∂u/∂n − p n = −pressure n"},
    {"fluid.*", "traction", FSI_KEY_VECTOR, NULL, NULL, "M/(L T²)", "Traction σ n on the fluid"},
    {"fluid.*", "slip", FSI_KEY_BOOLEAN, "false", NULL, NULL, "No flow through the wall and no shear on it"},

    {"solid", "region", FSI_KEY_TEXT, "solid", NULL, NULL, "Physical groups, by name or number"},
    {"solid", "material", FSI_KEY_CHOICE, "st-venant-kirchhoff", "linear, st-venant-kirchhoff, neo-hookean",
     NULL, "Constitutive law"},
    {"solid", "density", FSI_KEY_NUMBER, NULL, POSITIVE, "M/L³", "Density in the reference state"},
    {"solid", "young", FSI_KEY_NUMBER, NULL, POSITIVE, "M/(L T²)", "Young's modulus"},
    {"solid", "poisson", FSI_KEY_NUMBER, NULL, "(-1, 0.5)", NULL, "Poisson's ratio"},
    {"solid", "plane", FSI_KEY_CHOICE, "strain", "strain, stress", NULL, "The 2D assumption"},
    {"solid", "gravity", FSI_KEY_VECTOR, NULL, NULL, "L/T²", "Body force per unit mass"},
    {"solid", "initial-displacement", FSI_KEY_VECTOR, NULL, NULL, "L", "Displacement at t = 0; none if absent"},
    {"solid", "initial-velocity", FSI_KEY_VECTOR, NULL, NULL, "L/T", "Velocity at t = 0; at rest if absent"},
    {"solid", "mass-damping", FSI_KEY_NUMBER, "0", "[0, inf)", "1/T", "Rayleigh's factor on the mass"},
    {"solid", "stiffness-damping", FSI_KEY_NUMBER, "0", "[0, inf)", "T", "Rayleigh's factor on the stiffness"},
    {"solid", "scheme", FSI_KEY_CHOICE, NULL, SCHEMES ", newmark, bossak, chung-hulbert", NULL, "In place of `time.scheme`"},
    {"solid", "rho-infinity", FSI_KEY_NUMBER, NULL, "[0, 1]", NULL, "In place of `time.rho-infinity`"},
    {"solid", "estimate", FSI_KEY_CHOICE, NULL, ESTIMATES ", zienkiewicz-xie", NULL, "In place of `time.estimate`"},
    {"solid", "tolerance", FSI_KEY_NUMBER, NULL, "[1e-12, 1)", NULL, "In place of `time.tolerance`"},
    {"solid", "absolute-tolerance", FSI_KEY_NUMBER, NULL, POSITIVE, NULL,
     "In place of that: a bound on the norm of the displacement's local error itself"},
    {"solid", "gamma", FSI_KEY_NUMBER, NULL, "[0.5, 1]", NULL,
     "Newmark's γ, which is unstable below ½; ½ if absent"},
    {"solid", "beta", FSI_KEY_NUMBER, NULL, "(0, 1]", NULL, "Newmark's β; (γ + ½)²/4 if absent"},

    {"solid.*", "boundary", FSI_KEY_TEXT, NULL, NULL, NULL, "Groups; the section's label if absent"},
    {"solid.*", "displacement", FSI_KEY_VECTOR, NULL, NULL, "L", "Displacement; a component may be `free`"},
    {"solid.*", "traction", FSI_KEY_VECTOR, NULL, NULL, "M/(L T²)", "Force per reference area, fixed in direction"},
    {"solid.*", "pressure", FSI_KEY_SCALAR, NULL, NULL, "M/(L T²)",
     "Pressure on the deformed surface; on the reference surface for the linear material"},

    {"time", "end", FSI_KEY_NUMBER, NULL, POSITIVE, "T", "End time; a run starts at 0"},
    {"time", "steady", FSI_KEY_BOOLEAN, "false", NULL, NULL,
     "Find the steady state, with the loads at `end`, or long after any ramp if that is absent"},
    {"time", "tolerance", FSI_KEY_NUMBER, "1e-3", "[1e-12, 1)", NULL,
     "Local error allowed in a step, relative to the largest size that the field has had"},
    {"time", "step", FSI_KEY_NUMBER, NULL, POSITIVE, "T", "Fixes the step and turns error control off"},
    {"time", "jitter", FSI_KEY_NUMBER, "0", "[0, 0.5]", NULL,
     "Varies a fixed step at random by up to this fraction, for studies of order"},
    {"time", "max-step", FSI_KEY_NUMBER, NULL, POSITIVE, "T", "Largest step; end/50 if absent"},
    {"time", "min-step", FSI_KEY_NUMBER, NULL, POSITIVE, "T", "The run fails below this step; at most end/1e10 if absent"},
    {"time", "first-step", FSI_KEY_NUMBER, NULL, POSITIVE, "T",
     "First step, also after a jump or kink; if absent, small beside `end` and the physics. A fixed step grows from it if it is given"},
    {"time", "scheme", FSI_KEY_CHOICE, "eg-alpha", SCHEMES, NULL, "Time scheme"},
    {"time", "rho-infinity", FSI_KEY_NUMBER, "0.5", "[0, 1]", NULL,
     "Spectral radius of the α schemes at an infinite step; 1 is undamped"},
    {"time", "theta", FSI_KEY_NUMBER, "0.5", "[0.5, 1]", NULL,
     "θ of the one-leg scheme, which is unstable below ½; 1 is backward Euler"},
    {"time", "theta-slope", FSI_KEY_NUMBER, "0", "[0, inf)", "1/T", "c in θ = `theta` + c τ"},
    {"time", "estimate", FSI_KEY_CHOICE, "asymptotic", ESTIMATES, NULL, "Estimate of the local error"},
    {"time", "norm", FSI_KEY_CHOICE, "l2", "l2, rms", NULL,
     "Norm of the error: an integral, or the root mean square over the nodes"},
    {"time", "interface-error", FSI_KEY_CHOICE, "solid", "solid, fluid, both, none", NULL,
     "Whose error on the interface is controlled, beside those in the interiors"},
    {"time", "controller", FSI_KEY_CHOICE, "holding", "holding, elementary, averaging, pi", NULL,
     "How the next step follows from the errors"},
    {"time", "safety", FSI_KEY_NUMBER, "0.9", "(0, 1)", NULL, "Factor on the step that would just meet the tolerance"},
    {"time", "min-ratio", FSI_KEY_NUMBER, "0.2", "(0, 1)", NULL, "Least ratio of a step to the one before"},
    {"time", "max-ratio", FSI_KEY_NUMBER, NULL, "(1, 10]", NULL,
     "Greatest such ratio; if absent 2, or 1.4 for `bdf3`, which is unstable above about 1.5"},
    {"time", "averaging", FSI_KEY_POINT, "0.3, 0.7", NULL, NULL,
     "For `averaging`: weights of the proposed step and of the last one or two, adding up to 1"},
    {"time", "failure-ratio", FSI_KEY_NUMBER, "0.5", "(0, 1)", NULL, "Factor on the step after a solve has failed"},
    {"time", "max-repeats", FSI_KEY_INTEGER, "30", "[0, 1000]", NULL, "Rejections in a row after which the run fails"},

    {"coupling", "conditions", FSI_KEY_CHOICE, NULL, "dirichlet-neumann, robin-neumann, dirichlet-robin, robin-robin", NULL,
     "The fluid's and the solid's condition on the interface; chosen from the case if absent"},
    {"coupling", "robin", FSI_KEY_CHOICE, "derived", "derived, step", NULL,
     "Robin coefficients: from the other field's discrete operator, or from the step and the shapes"},
    {"coupling", "fluid-robin", FSI_KEY_NUMBER, NULL, POSITIVE, "M/(L² T)", "A fixed coefficient for the fluid instead"},
    {"coupling", "solid-robin", FSI_KEY_NUMBER, NULL, POSITIVE, "M/(L² T)", "A fixed coefficient for the solid instead"},
    {"coupling", "method", FSI_KEY_CHOICE, "iqn-ils", "iqn-ils, aitken, constant", NULL, "Acceleration of the fixed point"},
    {"coupling", "variables", FSI_KEY_TEXT, NULL, NULL, NULL,
     "Variables of the state to iterate on; if absent, the interface's velocity (displacement if steady), and its force under a Robin condition"},
    {"coupling", "tolerance", FSI_KEY_NUMBER, NULL, "[1e-14, 1)", NULL,
     "Relative tolerance of the coupling and of Newton's method; a tenth of `time.tolerance` if absent, 1e-8 if steady"},
    {"coupling", "follow", FSI_KEY_CHOICE, "change", "change, step", NULL,
     "What that tolerance shrinks with: the change in a step, or the step's ratio to the one before"},
    {"coupling", "relaxation", FSI_KEY_NUMBER, "0.1", "(0, 2)", NULL,
     "Factor of constant relaxation, and of the first update of the other methods"},
    {"coupling", "filter", FSI_KEY_NUMBER, "1e-4", "[1e-14, 1)", NULL,
     "Least reciprocal condition number of the quasi-Newton history"},
    {"coupling", "max-iterations", FSI_KEY_INTEGER, "100", "[1, 1e6]", NULL, "Passes after which a trial fails"},

    {"output", "interval", FSI_KEY_NUMBER, NULL, POSITIVE, "T",
     "Steps land on its multiples, with a snapshot at each; if absent, 100 snapshots fall where steps end"},
    {"output", "balance", FSI_KEY_BOOLEAN, "true", NULL, NULL, "Write the balances of energy and mass into steps.csv"},
    {"output", "checkpoint-seconds", FSI_KEY_NUMBER, "5", "[0, inf)", NULL, "Wall time between checkpoints"},

    {"probe.*", "field", FSI_KEY_CHOICE, NULL, "displacement, velocity, pressure, mesh-velocity, force, flow-rate",
     NULL, "What to record; `force` is that of the fluid on the boundary, and `flow-rate` is outward"},
    {"probe.*", "point", FSI_KEY_POINT, NULL, NULL, "L",
     "Where: a material point in the solid or on a boundary, and a fixed one within the fluid"},
    {"probe.*", "boundary", FSI_KEY_TEXT, NULL, NULL, NULL, "Groups, for `force` and `flow-rate`"},
    {"probe.*", "exact", FSI_KEY_VECTOR, NULL, NULL, NULL,
     "In place of a point: record the root mean square over the domain of the difference from this"},
    {"probe.*", "in", FSI_KEY_CHOICE, NULL, "fluid, solid", NULL, "Whose `velocity`, where it could be either's"},
};
/* clang-format on */

static bool section_matches(const char *pattern, const char *section)
{
    const char *star = strchr(pattern, '*');
    if (!star)
        return strcmp(pattern, section) == 0;
    const size_t length = (size_t)(star - pattern);
    return strncmp(pattern, section, length) == 0 && section[length] != '\0';
}

static bool opens_section(int index)
{
    return index == 0 || strcmp(keys[index].section, keys[index - 1].section) != 0;
}

/* "fluid.*" as users read it: "fluid.LABEL". */
static const char *section_title(fsi_pool *pool, const char *pattern)
{
    const int length = (int)strcspn(pattern, "*");
    return fsi_pool_format(pool, "%.*s%s", length, pattern, pattern[length] ? "LABEL" : "");
}

const fsi_key *fsi_key_find(const char *section, const char *name)
{
    for (int i = 0; i < FSI_COUNT(keys); i++)
        if (strcmp(keys[i].name, name) == 0 && section_matches(keys[i].section, section))
            return &keys[i];
    return NULL;
}

fsi_status fsi_key_check_section(const char *section)
{
    bool known = strcmp(section, "parameters") == 0;
    for (int i = 0; i < FSI_COUNT(keys); i++)
        known = known || section_matches(keys[i].section, section);
    if (known)
        return FSI_OK;

    fsi_pool pool = {0};
    fsi_words valid = {.items = FSI_NEW(&pool, const char *, FSI_COUNT(keys))};
    valid.items[valid.count++] = "parameters";
    for (int i = 0; i < FSI_COUNT(keys); i++)
        if (opens_section(i))
            valid.items[valid.count++] = section_title(&pool, keys[i].section);
    const fsi_status status = fsi_unknown("section", section, valid);
    fsi_pool_free(&pool);
    return status;
}

fsi_status fsi_key_check_name(const char *section, const char *name)
{
    if (fsi_key_find(section, name))
        return FSI_OK;
    const char *names[FSI_COUNT(keys)];
    fsi_words valid = {.items = names};
    for (int i = 0; i < FSI_COUNT(keys); i++)
        if (section_matches(keys[i].section, section))
            names[valid.count++] = keys[i].name;
    return fsi_unknown("key", name, valid);
}

void fsi_keys_print(FILE *file)
{
    static const char *const types[] = {"number", "integer", "true or false", "one of",
                                        "text",   "numbers", "expression",    "vector"};
    fsi_pool pool = {0};
    for (int i = 0; i < FSI_COUNT(keys); i++) {
        const fsi_key *key = &keys[i];
        if (opens_section(i))
            fprintf(file,
                    "\n## [%s]\n\n| Key | Value | Default | Unit | Meaning |\n"
                    "|---|---|---|---|---|\n",
                    section_title(&pool, key->section));
        fprintf(file, "| `%s` | %s%s%s | %s | %s | %s |\n", key->name, types[key->type],
                key->range ? " " : "", key->range ? key->range : "",
                key->fallback ? key->fallback : "", key->unit ? key->unit : "", key->help);
    }
    fsi_pool_free(&pool);
}
