/* A state to a netCDF image, in the 64-bit offset format that every netCDF reader knows. */
#include "state/image.h"

#include "base/file.h"

#include <netcdf.h>
#include <netcdf_mem.h>
#include <stdlib.h>

static nc_type netcdf_type(fsi_type type)
{
    return type == FSI_DOUBLE ? NC_DOUBLE : type == FSI_INT ? NC_INT : NC_CHAR;
}

static fsi_status checked(int code, const char *name)
{
    if (code == NC_NOERR)
        return FSI_OK;
    return fsi_fail(FSI_IO, "cannot encode '%s' as netCDF: %s", name, nc_strerror(code));
}

static fsi_status define_axis(int file, const fsi_variable *variable, int axis, int *id)
{
    const char *name = variable->shape.axes[axis].name;
    const size_t size = variable->shape.axes[axis].size;
    if (nc_inq_dimid(file, name, id) != NC_NOERR)
        return checked(nc_def_dim(file, name, size, id), variable->name);

    size_t defined = 0;
    FSI_TRY(checked(nc_inq_dimlen(file, *id, &defined), variable->name));
    if (defined != size)
        return fsi_fail(FSI_BAD_INPUT, "'%s' has %zu entries along '%s', but other variables %zu",
                        variable->name, size, name, defined);
    return FSI_OK;
}

static fsi_status define(int file, const fsi_variable *variable)
{
    const char *name = variable->name;
    if (variable->type == FSI_TEXT)
        return checked(nc_put_att_text(file, NC_GLOBAL, name, variable->count, variable->data),
                       name);

    int axes[FSI_MAX_RANK] = {0}, id = 0;
    for (int i = 0; i < variable->shape.rank; i++)
        FSI_TRY(define_axis(file, variable, i, &axes[i]));
    FSI_TRY(checked(
        nc_def_var(file, name, netcdf_type(variable->type), variable->shape.rank, axes, &id),
        name));
    for (int i = 0; i < variable->attribute_count; i++) {
        const fsi_attribute *a = &variable->attributes[i];
        FSI_TRY(
            checked(nc_put_att(file, id, a->name, netcdf_type(a->type), a->count, a->data), name));
    }
    return FSI_OK;
}

static bool is_sent(const fsi_variable *variable, uint64_t since)
{
    return since == 0 || variable->stamp > since;
}

static fsi_status fill(int file, const fsi_state *state, uint64_t since)
{
    /* Values of 4 and 8 bytes leave no padding, so without fill the bytes are still determined. */
    int old_mode = 0;
    FSI_TRY(checked(nc_set_fill(file, NC_NOFILL, &old_mode), "the state"));
    for (int i = 0; i < state->count; i++)
        if (is_sent(state->variables[i], since))
            FSI_TRY(define(file, state->variables[i]));
    FSI_TRY(checked(nc_enddef(file), "the state"));

    for (int i = 0, id = 0; i < state->count; i++) {
        const fsi_variable *variable = state->variables[i];
        if (is_sent(variable, since) && variable->type != FSI_TEXT)
            FSI_TRY(checked(nc_put_var(file, id++, variable->data), variable->name));
    }
    return FSI_OK;
}

fsi_status fsi_image_encode(const fsi_state *state, uint64_t since, fsi_image *image)
{
    /* An initial size other than 0 would leave uninitialised heap at the end of the image. */
    int file = 0;
    FSI_TRY(checked(nc_create_mem("state", NC_64BIT_OFFSET, 0, &file), "the state"));
    fsi_status status = fill(file, state, since);

    NC_memio memory = {0};
    const int closed = nc_close_memio(file, &memory);
    if (status == FSI_OK)
        status = checked(closed, "the state");
    if (status != FSI_OK) {
        free(memory.memory);
        return status;
    }
    *image = (fsi_image){memory.memory, memory.size};
    return FSI_OK;
}

fsi_status fsi_state_write(const char *path, const fsi_state *state)
{
    fsi_image image = {0};
    FSI_TRY(fsi_image_encode(state, 0, &image));
    const fsi_status status = fsi_file_replace(path, image.bytes, image.size);
    free(image.bytes);
    return status;
}
