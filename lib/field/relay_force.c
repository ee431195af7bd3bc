/* A subcycled solid feels the line through the fluid's last two forces. */
#include "field/relay.h"

#include "model/interface.h"

typedef struct {
    fsi_field *field;
    const fsi_step *window;
    const fsi_mesh *mesh;
    double *given, *time;
    fsi_series past;
} relay;

static void *create(fsi_field *field, const fsi_step *window)
{
    fsi_keeper *keeper = &field->keeper;
    relay *r = FSI_NEW(&keeper->pool, relay, 1);
    *r = (relay){.field = field, .window = window, .mesh = &field->model.fluid.mesh};
    const size_t size = fsi_interface_size(r->mesh);
    r->given = fsi_keep(keeper, "window_force", size + 1, "the window's force, and its time");
    r->time = r->given + size;
    fsi_series_init(keeper, "window_past_force", size, 1, &r->past);
    return r;
}

static fsi_status open_pass(void *context)
{
    relay *r = context;
    const double *given = NULL;
    FSI_TRY(fsi_interface_read(r->field->state, "interface_force", r->mesh, &given));
    fsi_copy(r->given, given, r->past.size);
    *r->time = fsi_state_number(r->field->state, "interface_force_time", r->window->times[FSI_END]);
    return FSI_OK;
}

/* The fluid starts with backward Euler, whose force is the mean over its step. */
static void supply(void *context)
{
    const relay *r = context;
    const double time = r->field->stage.time;
    fsi_series_shift(&r->past, 0, *r->time, r->given, r->window->smooth_steps < 2 ? *r->time : time,
                     fsi_interface_variable(r->field->state, "interface_force", r->mesh));
    fsi_state_set_number(r->field->state, "interface_force_time", time);
}

static void close_pass(void *context, bool solved)
{
    (void)solved;
    const relay *r = context;
    fsi_copy(fsi_interface_variable(r->field->state, "interface_force", r->mesh), r->given,
             r->past.size);
    fsi_state_set_number(r->field->state, "interface_force_time", *r->time);
}

static void accept(void *context)
{
    relay *r = context;
    fsi_series_push(&r->past, *r->time, r->given, 0);
}

const fsi_relay fsi_force_relay = {
    .create = create, .open = open_pass, .supply = supply, .close = close_pass, .accept = accept};
