/* The sections [waveform.NAME]: tables that expressions call as functions of time.
 *
 * A file is read once, and its rows then take its place in the settings as the key `table`. So they
 * travel with the state, and count when two cases are compared. */
#ifndef FSI_CASE_WAVEFORM_H
#define FSI_CASE_WAVEFORM_H

#include "case/case.h"

/* Gives the checked case its functions, and its period. */
fsi_status fsi_waveforms_read(fsi_case *settings);

#endif
