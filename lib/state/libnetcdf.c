#include "state/libnetcdf.h"

#include <dlfcn.h>

struct fsi_netcdf fsi_nc;

fsi_status fsi_netcdf_load(void)
{
    void *handle = dlopen(FSI_NETCDF_LIBRARY, RTLD_LAZY);
    if (!handle)
        return fsi_fail(FSI_IO, "cannot load libnetcdf: %s", dlerror());
#define RESOLVE(name) *(void **)&fsi_nc.name = dlsym(handle, #name);
    FSI_NETCDF_FUNCTIONS(RESOLVE)
    return FSI_OK;
}
