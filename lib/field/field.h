/* What fluidstep, solidstep and meshmove have in common: following the requests, and keeping the
 * accepted state apart from the trial. A physics fills in the table below. */
#ifndef FSI_FIELD_FIELD_H
#define FSI_FIELD_FIELD_H

#include "field/balance.h"
#include "field/newton.h"
#include "model/model.h"
#include "time/scheme.h"
#include "tool/tool.h"

typedef struct fsi_field fsi_field;

typedef struct {
    const char *name; /* the prefix of its variables */
    size_t size;      /* of its struct, which starts with an fsi_field */
    bool is_static;   /* its tangent does not depend on the step */

    fsi_status (*create)(fsi_field *field); /* allocates, and registers its memory */
    fsi_status (*start)(fsi_field *field);  /* fills that from the fields of a first state */

    fsi_status (*prepare)(fsi_field *field); /* derives from its memory what the stage needs */
    void (*predict)(fsi_field *field);       /* guesses the unknowns of a new trial */
    fsi_status (*solve)(fsi_field *field);   /* one pass: reads the state, solves and answers */

    /* For fsi_field_converge. The second may be NULL; it fails if a steady solution is not the one
     * that the load leads to from the unknowns `from`. */
    fsi_status (*apply_loads)(fsi_field *field);
    fsi_status (*is_on_path)(fsi_field *field, const double *from);

    fsi_status (*accept)(fsi_field *field);
    void (*drop)(fsi_field *field);
    void (*publish)(fsi_field *field); /* writes its newest fields into the state */

    /* For the balance; both are NULL if it has none. `term` is FSI_END or FSI_PAST. */
    fsi_content (*content)(fsi_field *field, int term);
    fsi_rates (*rates)(fsi_field *field);
} fsi_physics;

struct fsi_field {
    const fsi_physics *physics;
    fsi_tool *tool;
    fsi_state *state;
    fsi_model model;
    fsi_keeper keeper;
    fsi_newton newton; /* unused if its `point` is NULL */

    fsi_balance balance;       /* set up by the physics, if it has one */
    struct fsi_window *window; /* NULL unless it takes substeps */
    struct fsi_drift *drift;   /* NULL unless it or its partner does */
    struct fsi_guess *guess;   /* likewise */

    const fsi_body *body; /* whose scheme it follows; set by the physics */
    fsi_request request;
    fsi_cursor cursor;
    fsi_step *step; /* of the trial */
    fsi_stage stage;
    double stage_time, end_time; /* at which to evaluate loads */
    double load;                 /* the factor on them: 1, but for a steady case on its way */
    double share;                /* that factor over the one requested */
    bool prepared;
    int linearisation; /* the last that was requested in this trial */
};

/* Runs a physics as a filter. */
fsi_status fsi_field_serve(fsi_tool *tool, const fsi_physics *physics);

/* The two halves of that, for callers with no pipe. Destroy the field after a failure too. */
fsi_status fsi_field_create(fsi_tool *tool, const fsi_physics *physics, fsi_field **field);
fsi_status fsi_field_answer(fsi_field *field, bool complete);
void fsi_field_destroy(fsi_field *field);

/* The life of the step or substep that `request` holds. */
fsi_status fsi_field_begin_step(fsi_field *field, double smooth_steps);
fsi_status fsi_field_solve_step(fsi_field *field);
fsi_status fsi_field_accept_step(fsi_field *field);

/* Guesses the unknowns of the step in hand. */
void fsi_field_predict(fsi_field *field);

/* Whether its physics has this name. */
bool fsi_field_is(const fsi_field *field, const char *name);

/* Applies the loads and solves; see fsi_newton_solve for `watched`. A steady problem that
 * fails is led up to its load in steps. */
fsi_status fsi_field_converge(fsi_field *field, bool watched);

/* The time to which a stage's forces and pressures are carried for the end of the step. Just after
 * a start they may hold an impulse, and then stay where they are. */
double fsi_field_shift_to(const fsi_field *field, double time);

/* The values of all probes, for the field to fill in its own. */
double *fsi_field_probes(fsi_field *field);

#endif
