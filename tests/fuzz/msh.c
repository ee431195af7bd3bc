#include "fuzz.h"

void fuzz_one(const char *bytes, size_t size)
{
    fuzz_mesh(fuzz_save(".msh", bytes, size));
}
