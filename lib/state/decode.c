/* A netCDF image to a state.
 *
 * netCDF reads a truncated classic file as zeros, without an error. So we add up the bytes that
 * the header and the data need, and compare that with the size of the image. */
#include "state/image.h"

#include "base/file.h"

#include <netcdf.h>
#include <netcdf_mem.h>
#include <stdlib.h>
#include <string.h>

/* The most that a compressed netCDF-4 file may unpack to, as a multiple of its size. */
enum { MOST_COMPRESSION = 1000 };

typedef struct {
    int file;
    double available; /* bytes of the image that nothing has claimed yet */
    size_t size;
} decoder;

static fsi_status checked(int code)
{
    if (code == NC_NOERR)
        return FSI_OK;
    return fsi_fail(FSI_BAD_INPUT, "not a readable netCDF state: %s", nc_strerror(code));
}

static fsi_status claim(decoder *d, double bytes)
{
    d->available -= bytes;
    if (d->available < 0)
        return fsi_fail(FSI_BAD_INPUT,
                        "the state is truncated: its header describes more than its %zu bytes",
                        d->size);
    return FSI_OK;
}

static double padded(double bytes)
{
    return bytes < 1e15 ? (double)(((uint64_t)bytes + 3) / 4 * 4) : bytes;
}

static fsi_status claim_name(decoder *d, const char *name)
{
    if (strlen(name) >= FSI_NAME_SIZE)
        return fsi_fail(FSI_BAD_INPUT, "the name '%s' is longer than %d bytes", name,
                        FSI_NAME_SIZE - 1);
    return claim(d, 4 + padded((double)strlen(name)));
}

static fsi_status claim_values(decoder *d, nc_type type, double count)
{
    size_t size = 0;
    FSI_TRY(checked(nc_inq_type(d->file, type, NULL, &size)));
    return claim(d, padded(count * (double)size));
}

static fsi_type type_of(nc_type type)
{
    return type == NC_CHAR                         ? FSI_TEXT
           : type == NC_DOUBLE || type == NC_FLOAT ? FSI_DOUBLE
                                                   : FSI_INT;
}

/* Reads an attribute of `variable`, or with none a global one, which becomes a state variable. */
static fsi_status read_attribute(decoder *d, int id, int index, fsi_state *state,
                                 fsi_variable *variable)
{
    char name[NC_MAX_NAME + 1];
    nc_type stored = NC_NAT;
    size_t count = 0;
    FSI_TRY(checked(nc_inq_attname(d->file, id, index, name)));
    FSI_TRY(checked(nc_inq_att(d->file, id, name, &stored, &count)));
    FSI_TRY(claim_name(d, name));
    FSI_TRY(claim(d, 8));
    FSI_TRY(claim_values(d, stored, (double)count));

    const fsi_type type = type_of(stored);
    void *values = fsi_alloc(count + 1, fsi_type_size(type));
    const int code = type == FSI_TEXT  ? nc_get_att_text(d->file, id, name, values)
                     : type == FSI_INT ? nc_get_att_int(d->file, id, name, values)
                                       : nc_get_att_double(d->file, id, name, values);
    if (variable)
        fsi_variable_set_attribute(variable, name, type, count, values);
    else if (type == FSI_TEXT)
        fsi_state_set(state, name, type, fsi_vector("", strlen(values)), values);
    else if (count == 1)
        fsi_state_set(state, name, type, fsi_scalar(), values);
    free(values);
    return checked(code);
}

static fsi_status read_shape(decoder *d, int id, const char *name, nc_type stored, fsi_shape *shape)
{
    FSI_TRY(checked(nc_inq_varndims(d->file, id, &shape->rank)));
    if (shape->rank > FSI_MAX_RANK || stored == NC_CHAR)
        return fsi_fail(FSI_BAD_INPUT, "'%s' must hold numbers, in at most %d dimensions", name,
                        FSI_MAX_RANK);
    int axes[FSI_MAX_RANK];
    double count = 1;
    FSI_TRY(checked(nc_inq_vardimid(d->file, id, axes)));
    for (int i = 0; i < shape->rank; i++) {
        char axis[NC_MAX_NAME + 1];
        size_t size = 0;
        FSI_TRY(checked(nc_inq_dim(d->file, axes[i], axis, &size)));
        if (size == 0)
            return fsi_fail(FSI_BAD_INPUT, "'%s' is empty along '%s'", name, axis);
        shape->axes[i] = fsi_vector(axis, size).axes[0];
        count *= (double)size;
    }
    FSI_TRY(claim(d, 4.0 * shape->rank));
    return claim_values(d, stored, count);
}

static fsi_status read_variable(decoder *d, int id, int offset_size, fsi_state *state)
{
    char name[NC_MAX_NAME + 1];
    nc_type stored = NC_NAT;
    int attribute_count = 0;
    fsi_shape shape = {0};
    FSI_TRY(checked(nc_inq_var(d->file, id, name, &stored, NULL, NULL, &attribute_count)));
    FSI_TRY(claim_name(d, name));
    FSI_TRY(claim(d, 20 + offset_size));
    FSI_TRY(read_shape(d, id, name, stored, &shape));

    fsi_variable *variable = fsi_state_set(state, name, type_of(stored), shape, NULL);
    for (int i = 0; i < attribute_count; i++)
        FSI_TRY(read_attribute(d, id, i, state, variable));
    return checked(variable->type == FSI_INT ? nc_get_var_int(d->file, id, variable->data)
                                             : nc_get_var_double(d->file, id, variable->data));
}

static fsi_status read_all(decoder *d, fsi_state *state)
{
    int format = 0, axis_count = 0, variable_count = 0, attribute_count = 0;
    FSI_TRY(checked(nc_inq_format(d->file, &format)));
    FSI_TRY(checked(nc_inq(d->file, &axis_count, &variable_count, &attribute_count, NULL)));
    if (format == NC_FORMAT_NETCDF4 || format == NC_FORMAT_NETCDF4_CLASSIC)
        d->available *= MOST_COMPRESSION;

    FSI_TRY(claim(d, 32));
    for (int i = 0; i < axis_count; i++) {
        char name[NC_MAX_NAME + 1];
        FSI_TRY(checked(nc_inq_dimname(d->file, i, name)));
        FSI_TRY(claim_name(d, name));
        FSI_TRY(claim(d, 4));
    }
    for (int i = 0; i < attribute_count; i++)
        FSI_TRY(read_attribute(d, NC_GLOBAL, i, state, NULL));
    for (int i = 0; i < variable_count; i++)
        FSI_TRY(read_variable(d, i, format == NC_FORMAT_CLASSIC ? 4 : 8, state));
    return FSI_OK;
}

fsi_status fsi_image_decode(void *bytes, size_t size, fsi_state *state)
{
    decoder d = {.available = (double)size, .size = size};
    FSI_TRY(checked(nc_open_mem("state", NC_NOWRITE, size + FSI_IMAGE_PADDING, bytes, &d.file)));
    const fsi_status status = read_all(&d, state);
    nc_close(d.file);
    return status;
}

fsi_status fsi_state_check_version(const fsi_state *state)
{
    const int version = fsi_state_int(state, "format_version", 0);
    if (version < 1)
        return fsi_fail(FSI_BAD_INPUT, "not an fsikit state: it has no format_version; "
                                       "meshgen makes a state from a case file");
    if (version > FSI_FORMAT_VERSION)
        return fsi_fail(FSI_BAD_INPUT,
                        "the state has format version %d, but this fsikit reads up to %d; "
                        "use a newer fsikit",
                        version, FSI_FORMAT_VERSION);
    return FSI_OK;
}

fsi_status fsi_state_read(const char *path, fsi_state *state)
{
    static const char padding[FSI_IMAGE_PADDING];
    fsi_text content = {0};
    fsi_status status = fsi_file_read(path, &content);
    if (status == FSI_OK) {
        const size_t size = content.length;
        fsi_text_append(&content, padding, sizeof padding);
        status = fsi_at(fsi_image_decode(content.data, size, state), path);
    }
    fsi_text_free(&content);
    return status == FSI_OK ? fsi_at(fsi_state_check_version(state), path) : status;
}
