/* A run folder, and the checkpoint that says whose it is and how far the run has come.
 *
 * Whatever the other files hold beyond the checkpoint is provisional: a resumed run redoes it. */
#ifndef FSI_RUN_FOLDER_H
#define FSI_RUN_FOLDER_H

#include "state/state.h"

typedef struct {
    const char *path; /* NULL while the folder is not open */
    int lock;
    fsi_state checkpoint; /* empty if the folder has no run */
    fsi_pool pool;
} fsi_folder;

/* Locks a folder and reads its checkpoint. A folder that does not exist has no run, and is made
 * only if `create` is set. Close the folder after a failure too. */
fsi_status fsi_folder_open(fsi_folder *folder, const char *path, bool create);
void fsi_folder_close(fsi_folder *folder);

/* The path of a file in the folder, which owns it. */
const char *fsi_folder_file(fsi_folder *folder, const char *name);

/* Fails, with advice, if the folder has a run of another case than that of `state`. */
fsi_status fsi_folder_check_case(const fsi_folder *folder, const fsi_state *state);

/* Whether the run has finished at the end that `state` asks for. */
bool fsi_folder_is_finished(const fsi_folder *folder, const fsi_state *state);

/* Readies the checkpoint in memory to go on to the end that `initial` asks for. Its run_status
 * is `finished` if there is no step left to take, and otherwise `running`. */
fsi_status fsi_folder_resume(fsi_folder *folder, const fsi_state *initial);

#endif
