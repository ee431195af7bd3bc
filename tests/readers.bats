#!/usr/bin/env bats
# Our files in the programs of others: VTK, xarray and NCO.

load helpers

python() {
    /usr/bin/python3 "$ROOT/tests/readers/$1" "${@:2}"
}

# record NAME CASE [SECTION.KEY=VALUE]...: two steps of it, and their export.
record() {
    simulate "$2" time.steady=false time.end=0.2 time.step=0.1 output.interval=0.1 "${@:3}"
    postproc export run -o run/vtk
    mv run "$1"
}

@test "readers: VTK and xarray find the same values, in cells of every kind" {
    record flap flap parameters.h=0.15
    record flap-linear flap parameters.h=0.15 fluid.element=p1p1 solid.element=p1
    record duct duct
    record duct-linear duct fluid.element=p1p1
    record shell plucked
    record shell-linear plucked fluid.element=p1p1
    record membrane pipe
    record cylinder added-mass
    record rigid sprung
    record top top
    run -0 python read-vtk.py ./*
    [[ ${#lines[@]} == 16 ]]

    # VTK measures a curved cell by straight pieces.
    while read -r name mesh type size; do
        near "$(sed -n "s|^./$name $mesh $type ||p" <<<"$output")" "$size" 0.02
    done <<END
flap fluid 22 0.865
flap solid 22 0.035
flap-linear fluid 5 0.865
flap-linear solid 5 0.035
duct fluid 24 1
duct-linear fluid 10 1
shell solid 21 1
shell-linear solid 3 1
membrane fluid 24 0.75 * pi
membrane solid 22 1.5 * pi
cylinder solid 21 2 * pi
rigid solid 22 1
top solid 24 1
END
}

@test "readers: NCO reads states and fields.nc, and what it makes of them can be used" {
    simulate moving time.step=0.25 output.interval=0.25
    ncks --chk_nan run/fields.nc >/dev/null
    ncwa -y max -v fluid_velocity -d component,0 -d time,0 run/fields.nc peak.nc
    near "$(ncks -H -C -s %g -v fluid_velocity peak.nc)" 1 1e-12
    near "$(ncks -H -C -s %g -v time run/checkpoint.nc)" 1 1e-12

    ncks -d time,0,1 run/fields.nc early.nc
    ncks -d time,2, run/fields.nc late.nc
    ncrcat early.nc late.nc joined.nc
    ncks -4 -L 1 run/fields.nc packed.nc
    postproc export run -o whole
    for name in joined packed; do
        postproc export $name.nc -o $name
        cmp {whole,$name}/fields.pvd
        [[ $(postproc difference {run/fields,$name}.nc | cut -d, -f2 | sort -u | xargs) == "0 difference" ]]
    done
    ncra run/fields.nc mean.nc
    postproc export mean.nc -o mean
    grep -q 'timestep="0.5"' mean/fields.pvd
}

@test "readers: a state that NCO has edited runs as if the case had said so" {
    meshgen "$CASES/moving.ini" --set time.step=0.25 >start.nc
    ncap2 -s 'fluid_velocity *= 2' start.nc doubled.nc
    ncatted -a settings,global,a,c,'[output]\ninterval = 0.5\n' doubled.nc
    lte-adapt -- 'meshmove | fluidstep' <doubled.nc | postproc record --quiet -o edited
    simulate moving time.step=0.25 'fluid.initial-velocity=2 * y^2, 0' output.interval=0.5
    cmp {edited,run}/probes.csv
    [[ $(summary snapshots edited) == 3 ]]
}

@test "readers: a checkpoint that xarray or NCO has rewritten resumes bit for bit" {
    record first flap parameters.h=0.15
    python rewrite.py first/checkpoint.nc
    ncks -4 -L 1 first/checkpoint.nc{,.nco4}
    for state in first/checkpoint.nc*; do
        rm -rf run && cp -r first run && cp "$state" run/checkpoint.nc
        fsikit run "$CASES/flap.ini" -o run --quiet --set parameters.h=0.15 --set time.steady=false \
            --set time.end=0.4 --set time.step=0.1 --set output.interval=0.1
        [[ -f expected.csv ]] || cp run/probes.csv expected.csv
        cmp run/probes.csv expected.csv
    done
    near "$(last time)" 0.4 1e-12
}
