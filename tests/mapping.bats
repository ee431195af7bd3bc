#!/usr/bin/env bats
# Interfaces whose two sides differ in their nodes or their degree.

load helpers

# mesh_apart FLUID_SIZE SOLID_SIZE: writes flap.ini with a mesh file for each side.
mesh_apart() {
    { cat "$CASES/flap.geo" && echo 'Physical Curve("interface") = {7:9};'; } >flap.geo
    gmsh -2 -order 2 -setnumber h "$1" flap.geo -o wet.msh >/dev/null
    gmsh -2 -order 2 -setnumber h "$2" flap.geo -o dry.msh >/dev/null
    sed 's/file = flap.geo/fluid = wet.msh\nsolid = dry.msh/' "$CASES/flap.ini" >flap.ini
}

@test "both mappings carry rigid motions, and keep force, moment and work, across curved gaps" {
    for sizes in 'dim=2 wet=0.2 dry=0.07' 'dim=2 wet=0.05 dry=0.3' 'dim=3 wet=0.35 dry=0.22'; do
        for mapping in nearest mortar; do
            read -ra parameters <<<"$sizes"
            read -r rigid force moment work smooth _ \
                < <(check-mapping "$CASES/unlike.geo" $mapping "${parameters[@]}")
            holds "$rigid < 1e-12 && $force < 1e-14 && $moment < 1e-14 && $work < 1e-14"
            holds "$smooth < 0.05"
        done
    done
}

@test "a smooth motion is carried at third order or better" {
    for mapping in nearest mortar; do
        coarse=$(check-mapping "$CASES/unlike.geo" $mapping wet=0.13 dry=0.1 | cut -d' ' -f5)
        fine=$(check-mapping "$CASES/unlike.geo" $mapping wet=0.0325 dry=0.025 | cut -d' ' -f5)
        holds "log($coarse / $fine) / log(4) > 3 - 0.15"
    done
}

@test "meshes made apart bend the flap as matching ones do" {
    simulate flap parameters.h=0.04 time.steady=true
    matching=$(last tip.x)
    for sizes in '0.04 0.033' '0.029 0.04'; do
        mesh_apart "${sizes% *}" "${sizes#* }"
        simulate ./flap.ini time.steady=true
        near "$(last tip.x)" "$matching" 0.01
    done
}

@test "all interface conditions agree on unlike meshes, and on a linear fluid" {
    mesh_apart 0.08 0.05
    for element in p2p1 p1p1; do
        short=("fluid.element=$element" time.step=0.02 time.end=0.1 coupling.tolerance=1e-7)
        simulate ./flap.ini "${short[@]}"
        expected=$(last tip.x)
        for conditions in robin-neumann dirichlet-robin robin-robin; do
            simulate ./flap.ini "${short[@]}" coupling.conditions=$conditions
            near "$(last tip.x)" "$expected" 1e-5
        done
    done
}

@test "a run on unlike meshes resumes bit for bit" {
    mesh_apart 0.08 0.05
    meshgen flap.ini --set coupling.conditions=robin-robin --set time.step=0.02 >0.nc
    advance() { lte-adapt --set "time.end=$1" --final -- couple-iqn -- 'meshmove | fluidstep | solidstep'; }
    advance 0.16 <0.nc | postproc get solid_displacement >whole
    advance 0.08 <0.nc | advance 0.16 | postproc get solid_displacement | cmp - whole
}

@test "interfaces that do not overlap are refused with the size and place of the gap" {
    run -2 check-mapping "$CASES/unlike.geo" nearest shift=0.2
    [[ $output == *"at ("*") the fluid's is 0."*" from the solid's"* ]]
    mesh_apart 0.08 0.05
    gmsh -2 -order 2 -string 'Mesh.ScalingFactor = 1000;' flap.geo -o dry.msh >/dev/null
    run -2 meshgen flap.ini
    [[ $output == *"flap.ini"*"do not overlap"*"check their units"* ]]
}
