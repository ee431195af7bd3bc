#include "post/playback.h"

#include "state/image.h"
#include "state/libnetcdf.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* A variable of the file, and the part of it that belongs to one snapshot. */
typedef struct {
    char name[NC_MAX_NAME + 1];
    nc_type type;
    bool varies;     /* its first axis is time */
    fsi_shape shape; /* without that axis */
    size_t counts[FSI_MAX_RANK];
} slab;

static fsi_status checked(int code)
{
    if (code == NC_NOERR)
        return FSI_OK;
    return fsi_fail(FSI_BAD_INPUT, "not a readable netCDF file: %s", fsi_nc.nc_strerror(code));
}

static fsi_status inquire(const fsi_playback *p, int id, slab *v)
{
    int rank = 0, axes[FSI_MAX_RANK];
    *v = (slab){.counts = {1}};
    FSI_TRY(checked(fsi_nc.nc_inq_var(p->file, id, v->name, &v->type, &rank, NULL, NULL)));
    if (rank > FSI_MAX_RANK)
        return fsi_fail(FSI_BAD_INPUT, "'%s' has more than %d dimensions", v->name, FSI_MAX_RANK);
    FSI_TRY(checked(fsi_nc.nc_inq_vardimid(p->file, id, axes)));
    v->varies = rank > 0 && axes[0] == p->time_axis;
    for (int i = v->varies; i < rank; i++) {
        char axis[NC_MAX_NAME + 1];
        FSI_TRY(checked(fsi_nc.nc_inq_dim(p->file, axes[i], axis, &v->counts[i])));
        v->shape.axes[v->shape.rank++] = fsi_vector(axis, v->counts[i]).axes[0];
    }
    return FSI_OK;
}

/* netCDF reads a truncated file as zeros, so we check that the data can at least fit. */
static fsi_status check_size(const fsi_playback *p, int variable_count, double available)
{
    int format = 0;
    FSI_TRY(checked(fsi_nc.nc_inq_format(p->file, &format)));
    if (format == NC_FORMAT_NETCDF4 || format == NC_FORMAT_NETCDF4_CLASSIC)
        available *= 1000; /* it may be compressed */
    for (int id = 0; id < variable_count; id++) {
        slab v;
        size_t size = 0;
        FSI_TRY(inquire(p, id, &v));
        FSI_TRY(checked(fsi_nc.nc_inq_type(p->file, v.type, NULL, &size)));
        double bytes = (double)size * (v.varies ? p->count : 1);
        for (int i = 0; i < v.shape.rank; i++)
            bytes *= (double)v.shape.axes[i].size;
        available -= bytes;
    }
    if (available < 0)
        return fsi_fail(FSI_BAD_INPUT,
                        "the file is truncated: it lacks data that its header lists");
    return FSI_OK;
}

/* Copies the text attributes of `variable`, or with none the global ones. */
static fsi_status read_texts(fsi_playback *p, int id, fsi_variable *variable)
{
    char name[NC_MAX_NAME + 1];
    for (int i = 0; fsi_nc.nc_inq_attname(p->file, id, i, name) == NC_NOERR; i++) {
        nc_type type = NC_NAT;
        size_t length = 0;
        FSI_TRY(checked(fsi_nc.nc_inq_att(p->file, id, name, &type, &length)));
        if (type != NC_CHAR)
            continue;
        char *text = fsi_alloc(length + 1, 1);
        const int code = fsi_nc.nc_get_att_text(p->file, id, name, text);
        if (variable)
            fsi_variable_describe(variable, name, text);
        else
            fsi_state_set_text(&p->state, name, text);
        free(text);
        FSI_TRY(checked(code));
    }
    return FSI_OK;
}

/* Of a variable that varies in time, this reads the snapshot `index`. */
static fsi_status read_variable(fsi_playback *p, int id, const slab *v, int index)
{
    const size_t start[FSI_MAX_RANK] = {v->varies ? (size_t)index : 0};
    const bool is_real = v->type == NC_DOUBLE || v->type == NC_FLOAT;
    fsi_variable *variable =
        fsi_state_set(&p->state, v->name, is_real ? FSI_DOUBLE : FSI_INT, v->shape, NULL);
    FSI_TRY(checked(is_real
                        ? fsi_nc.nc_get_vara_double(p->file, id, start, v->counts, variable->data)
                        : fsi_nc.nc_get_vara_int(p->file, id, start, v->counts, variable->data)));
    return read_texts(p, id, variable);
}

/* Reads the variables that vary in time at `index`, or else all the others. */
static fsi_status read_variables(fsi_playback *p, bool varying, int index)
{
    int count = 0;
    FSI_TRY(checked(fsi_nc.nc_inq_nvars(p->file, &count)));
    for (int id = 0; id < count; id++) {
        slab v;
        FSI_TRY(inquire(p, id, &v));
        if (v.varies == varying)
            FSI_TRY(read_variable(p, id, &v, index));
    }
    return FSI_OK;
}

/* netCDF would take some names for a web address, but never an absolute path. */
static fsi_status open_file(fsi_playback *p)
{
    char absolute[PATH_MAX];
    if (!realpath(p->path, absolute))
        return fsi_fail(FSI_BAD_INPUT, "cannot open it: %s", strerror(errno));
    FSI_TRY(fsi_netcdf_load());
    FSI_TRY(checked(fsi_nc.nc_open(absolute, NC_NOWRITE, &p->file)));
    p->is_open = true;
    FSI_TRY(fsi_netcdf_check_whole());
    return checked(fsi_nc.nc_inq_unlimdim(p->file, &p->time_axis));
}

static fsi_status read_header(fsi_playback *p)
{
    size_t count = 1;
    int variable_count = 0;
    struct stat about;
    if (p->time_axis >= 0)
        FSI_TRY(checked(fsi_nc.nc_inq_dimlen(p->file, p->time_axis, &count)));
    FSI_TRY(checked(fsi_nc.nc_inq_nvars(p->file, &variable_count)));
    if (count == 0 || count > INT_MAX)
        return fsi_fail(FSI_BAD_INPUT, "the file holds %zu snapshots", count);
    p->count = (int)count;
    FSI_TRY(check_size(p, variable_count, stat(p->path, &about) == 0 ? (double)about.st_size : 0));
    return read_texts(p, NC_GLOBAL, NULL);
}

fsi_status fsi_playback_peek(fsi_playback *playback, const char *path)
{
    *playback = (fsi_playback){.count = 1, .path = path};
    FSI_TRY(fsi_at(open_file(playback), path));
    return fsi_at(read_header(playback), path);
}

fsi_status fsi_playback_open(fsi_playback *playback, const char *path)
{
    *playback = (fsi_playback){.count = 1, .path = path};
    FSI_TRY(fsi_at(open_file(playback), path));
    if (playback->time_axis < 0)
        return fsi_state_read(path, &playback->state);
    FSI_TRY(fsi_at(read_header(playback), path));
    return fsi_at(read_variables(playback, false, 0), path);
}

fsi_status fsi_playback_read(fsi_playback *playback, int index)
{
    if (playback->time_axis < 0)
        return FSI_OK;
    return fsi_at(read_variables(playback, true, index), playback->path);
}

bool fsi_playback_has(const fsi_playback *playback, const char *name)
{
    return fsi_nc.nc_inq_varid(playback->file, name, &(int){0}) == NC_NOERR;
}

fsi_status fsi_playback_read_one(fsi_playback *playback, int index, const char *name)
{
    int id = 0;
    slab v;
    if (fsi_nc.nc_inq_varid(playback->file, name, &id) != NC_NOERR)
        return fsi_fail(FSI_BAD_INPUT, "%s has no '%s'", playback->path, name);
    FSI_TRY(fsi_at(inquire(playback, id, &v), playback->path));
    return fsi_at(read_variable(playback, id, &v, index), playback->path);
}

fsi_words fsi_playback_fields(fsi_pool *pool, const fsi_playback *playback)
{
    int count = 0;
    fsi_nc.nc_inq_nvars(playback->file, &count);
    fsi_words names = {.items = FSI_NEW(pool, const char *, count)};
    for (int id = 0; id < count; id++) {
        slab v;
        if (fsi_nc.nc_inq_att(playback->file, id, "location", NULL, NULL) == NC_NOERR &&
            inquire(playback, id, &v) == FSI_OK)
            names.items[names.count++] = fsi_pool_format(pool, "%s", v.name);
    }
    return names;
}

static fsi_status read_times(const fsi_playback *p, double *times)
{
    const size_t start = 0, count = (size_t)p->count;
    int id = 0;
    slab v;
    FSI_TRY(checked(fsi_nc.nc_inq_varid(p->file, "time", &id)));
    FSI_TRY(inquire(p, id, &v));
    if (!v.varies || v.shape.rank > 0)
        return fsi_fail(FSI_BAD_INPUT, "'time' is not one number for each snapshot");
    return checked(fsi_nc.nc_get_vara_double(p->file, id, &start, &count, times));
}

fsi_status fsi_playback_times(const fsi_playback *playback, double *times)
{
    times[0] = fsi_state_number(&playback->state, "time", 0);
    return playback->time_axis < 0 ? FSI_OK : fsi_at(read_times(playback, times), playback->path);
}

void fsi_playback_close(fsi_playback *playback)
{
    if (playback->is_open)
        fsi_nc.nc_close(playback->file);
    fsi_state_free(&playback->state);
    *playback = (fsi_playback){0};
}
