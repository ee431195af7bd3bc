"""rewrite.py STATE...: saves each state through xarray, as STATE.FORMAT in both families of netCDF."""

import sys

import xarray

for path in sys.argv[1:]:
    with xarray.open_dataset(path) as state:
        for form in ("NETCDF4", "NETCDF3_64BIT"):
            state.to_netcdf(f"{path}.{form}", format=form)
