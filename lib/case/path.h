/* The files that a case names. */
#ifndef FSI_CASE_PATH_H
#define FSI_CASE_PATH_H

#include "case/case.h"

/* The path that a key gives, perhaps in quotes, as seen from the case file's folder. If there is no
 * such file, but just one that Windows or macOS would spell so, it is that one, with a warning. */
const char *fsi_case_path(fsi_case *settings, const char *section, const char *key);

#endif
