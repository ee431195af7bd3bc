/* A classic netCDF file counts its records in its header, and netCDF raises that count only after
 * it has written a record. So a killed run leaves no torn snapshot. netCDF cannot lower the count;
 * we do that ourselves, and new records overwrite the old. */
#include "run/fields.h"

#include "run/identity.h"
#include "state/image.h"
#include "state/libnetcdf.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { RECORD_COUNT_OFFSET = 4 };

/* `code` is from netCDF, or an errno. */
static fsi_status checked(const fsi_fields_file *f, int code)
{
    if (code == NC_NOERR)
        return FSI_OK;
    return fsi_fail(FSI_IO, "cannot write %s: %s", f->path, fsi_nc.nc_strerror(code));
}

/* netCDF takes some paths for URLs, so it gets the file by its descriptor. */
static fsi_status attach(fsi_fields_file *f, const char *path)
{
    FSI_TRY(fsi_netcdf_load());
    f->descriptor = open(path, O_RDWR | O_NOFOLLOW | O_CLOEXEC);
    if (f->descriptor < 0)
        return checked(f, errno);
    char alias[32];
    snprintf(alias, sizeof alias, "/proc/self/fd/%d", f->descriptor);
    const int code = fsi_nc.nc_open(alias, NC_WRITE, &f->file);
    f->is_open = code == NC_NOERR;
    if (!f->is_open)
        close(f->descriptor);
    return checked(f, f->is_open ? fsi_nc.nc_set_fill(f->file, NC_NOFILL, &(int){0}) : code);
}

static fsi_status cut(const fsi_fields_file *f)
{
    uint32_t stored = 0;
    const uint32_t wanted = htonl((uint32_t)f->count);
    const int descriptor = open(f->path, O_RDWR | O_NOFOLLOW | O_CLOEXEC);
    if (descriptor < 0 && errno != ENOENT)
        return checked(f, errno);

    fsi_status status = FSI_OK;
    if (pread(descriptor, &stored, sizeof stored, RECORD_COUNT_OFFSET) != sizeof stored ||
        ntohl(stored) < ntohl(wanted))
        status = fsi_fail(FSI_BAD_INPUT,
                          "%s has lost snapshots: the checkpoint needs %d; restore the file, or "
                          "start again in another folder",
                          f->path, f->count);
    else if (pwrite(descriptor, &wanted, sizeof wanted, RECORD_COUNT_OFFSET) != sizeof wanted)
        status = checked(f, errno);
    close(descriptor);
    return status;
}

fsi_status fsi_fields_file_open(fsi_fields_file *f, const char *path, int count)
{
    *f = (fsi_fields_file){.path = path, .count = count};
    if (count == 0)
        return unlink(path) == 0 || errno == ENOENT ? FSI_OK : checked(f, errno);
    FSI_TRY(cut(f));
    return attach(f, path);
}

void fsi_fields_file_close(fsi_fields_file *f)
{
    if (f->is_open) {
        fsi_nc.nc_close(f->file);
        close(f->descriptor);
    }
    f->is_open = false;
}

static fsi_status write_static_part(const char *path, const fsi_state *state)
{
    static const char *const texts[] = {"Conventions", "title", "history", "settings", "pipeline"};
    static const char *const constants[] = {"period", "fluid_no_slip"};
    fsi_state part = {0};
    fsi_state_set_int(&part, "format_version", FSI_FORMAT_VERSION);
    for (int i = 0; i < FSI_COUNT(texts); i++)
        fsi_state_set_text(&part, texts[i], fsi_state_text(state, texts[i]));
    for (int i = 0; i < FSI_COUNT(constants); i++) {
        const fsi_variable *constant = fsi_state_find(state, constants[i]);
        if (constant)
            fsi_state_set(&part, constant->name, constant->type, constant->shape, constant->data);
    }
    fsi_status status = fsi_identity_copy_meshes(state, &part);
    if (status == FSI_OK)
        status = fsi_state_write(path, &part);
    fsi_state_free(&part);
    return status;
}

static bool is_field(const fsi_variable *variable)
{
    return variable->type == FSI_DOUBLE && fsi_variable_text(variable, "mesh")[0] != '\0' &&
           strcmp(fsi_variable_text(variable, "location"), "node") == 0;
}

static fsi_status define_record(const fsi_fields_file *f, int time, const fsi_variable *variable)
{
    static const nc_type types[] = {
        [FSI_DOUBLE] = NC_DOUBLE, [FSI_INT] = NC_INT, [FSI_TEXT] = NC_CHAR};
    const fsi_shape *shape = &variable->shape;
    int axes[1 + FSI_MAX_RANK] = {time}, id = 0;
    for (int i = 0; i < shape->rank; i++)
        if (fsi_nc.nc_inq_dimid(f->file, shape->axes[i].name, &axes[1 + i]) != NC_NOERR)
            FSI_TRY(checked(f, fsi_nc.nc_def_dim(f->file, shape->axes[i].name, shape->axes[i].size,
                                                 &axes[1 + i])));
    FSI_TRY(checked(
        f, fsi_nc.nc_def_var(f->file, variable->name, NC_DOUBLE, 1 + shape->rank, axes, &id)));
    for (int i = 0; i < variable->attribute_count; i++) {
        const fsi_attribute *a = &variable->attributes[i];
        FSI_TRY(
            checked(f, fsi_nc.nc_put_att(f->file, id, a->name, types[a->type], a->count, a->data)));
    }
    return FSI_OK;
}

static fsi_status define_records(const fsi_fields_file *f, const fsi_state *state)
{
    int time = 0;
    FSI_TRY(checked(f, fsi_nc.nc_redef(f->file)));
    FSI_TRY(checked(f, fsi_nc.nc_def_dim(f->file, "time", NC_UNLIMITED, &time)));
    for (int i = 0; i < state->count; i++) {
        const fsi_variable *variable = state->variables[i];
        const bool is_static = fsi_nc.nc_inq_varid(f->file, variable->name, &(int){0}) == NC_NOERR;
        if (strcmp(variable->name, "time") == 0 || (is_field(variable) && !is_static))
            FSI_TRY(define_record(f, time, variable));
    }
    return checked(f, fsi_nc.nc_enddef(f->file));
}

/* The file takes its name only once its header is complete. */
static fsi_status create(fsi_fields_file *f, const fsi_state *state)
{
    fsi_text draft = {0};
    fsi_text_add(&draft, "%s.partial", f->path);
    fsi_status status = write_static_part(draft.data, state);
    if (status == FSI_OK)
        status = attach(f, draft.data);
    if (status == FSI_OK)
        status = define_records(f, state);
    if (status == FSI_OK && rename(draft.data, f->path) != 0)
        status = checked(f, errno);
    fsi_text_free(&draft);
    return status;
}

/* Writes the newest record of a variable of the file, if it is one that has records. */
static fsi_status put_record(const fsi_fields_file *f, int id, int time, const fsi_state *state)
{
    char name[NC_MAX_NAME + 1];
    int rank = 0, axes[NC_MAX_VAR_DIMS];
    FSI_TRY(checked(f, fsi_nc.nc_inq_var(f->file, id, name, NULL, &rank, axes, NULL)));
    if (rank == 0 || rank > 1 + FSI_MAX_RANK || axes[0] != time)
        return FSI_OK;

    size_t start[1 + FSI_MAX_RANK] = {(size_t)f->count}, sizes[1 + FSI_MAX_RANK] = {1}, count = 1;
    for (int i = 1; i < rank; i++) {
        FSI_TRY(checked(f, fsi_nc.nc_inq_dimlen(f->file, axes[i], &sizes[i])));
        count *= sizes[i];
    }
    const double *values = NULL;
    FSI_TRY(fsi_state_doubles(state, name, count, &values));
    return checked(f, fsi_nc.nc_put_vara_double(f->file, id, start, sizes, values));
}

fsi_status fsi_fields_file_add(fsi_fields_file *f, const fsi_state *state)
{
    if (!f->is_open)
        FSI_TRY(create(f, state));
    int variable_count = 0, time = 0;
    FSI_TRY(checked(f, fsi_nc.nc_inq(f->file, NULL, &variable_count, NULL, &time)));
    for (int id = 0; id < variable_count; id++)
        FSI_TRY(put_record(f, id, time, state));
    FSI_TRY(checked(f, fsi_nc.nc_sync(f->file)));
    f->count++;
    return FSI_OK;
}

fsi_status fsi_fields_file_sync(const fsi_fields_file *f)
{
    return !f->is_open || fdatasync(f->descriptor) == 0 ? FSI_OK : checked(f, errno);
}
