#include "case/keys.h"

#include <string.h>

#define POSITIVE "(0, inf)"
#define SCHEMES "eg-alpha, generalized-alpha, theta, bdf1, bdf2, bdf3"
#define ESTIMATES "asymptotic, ab2, taylor, none"

/* One row for each key, in the order of the manual. */
/* clang-format off */
static const fsi_key keys[] = {
#include "case/keys/mesh.def"
#include "case/keys/fluid.def"
#include "case/keys/fluid-boundary.def"
#include "case/keys/waveform.def"
#include "case/keys/solid.def"
#include "case/keys/rigid.def"
#include "case/keys/load.def"
#include "case/keys/time.def"
#include "case/keys/coupling.def"
#include "case/keys/acceleration.def"
#include "case/keys/output.def"
#include "case/keys/probe.def"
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
        if (keys[i].name[0] == name[0] && strcmp(keys[i].name, name) == 0 &&
            section_matches(keys[i].section, section))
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
    fputs(
        "# Keys\n\n`meshgen --keys` prints this page. Units are in length L, time T and mass M.\n",
        file);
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
