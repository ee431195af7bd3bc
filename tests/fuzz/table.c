/* A waveform's table, from its bytes to its spline. The size picks the key that goes with it. */
#include "fuzz.h"

#include "case/waveform.h"

void fuzz_one(const char *bytes, size_t size)
{
    static const char *const keys[] = {"waveform.q.periodic=true", "waveform.q.periodic=false",
                                       "waveform.q.column=flow",   "waveform.q.column=3",
                                       "waveform.q.time-column=2", "waveform.q.period=1.1"};
    fsi_case settings = {.source = "case.ini"};
    fsi_case_set(&settings, "waveform.q", "file", fuzz_save(".csv", bytes, size), settings.source);
    fsi_case_override(&settings, keys[size % FSI_COUNT(keys)]);
    if (fsi_waveforms_read(&settings) == FSI_OK)
        settings.functions.items[0].evaluate(settings.functions.items[0].context, 12.3);
    fsi_case_free(&settings);
}
