#!/usr/bin/env bats
# solidstep against known truths.

load helpers

@test "solid: third order in space on curved cells" {
    simulate lame parameters.n=8
    coarse=$(last error)
    simulate lame parameters.n=16
    has_order "$coarse" "$(last error)" 2 3
}

@test "solid: linear tension in plane strain and plane stress" {
    simulate stretch solid.material=linear
    near "$(last corner.x)" "0.3 * (1 - 0.25^2)" 1e-10
    near "$(last corner.y)" "-0.3 * 0.25 * 1.25" 1e-10
    simulate stretch solid.material=linear solid.plane=stress
    near "$(last corner.x)" 0.3 1e-10
    near "$(last corner.y)" "-0.3 * 0.25" 1e-10
}

@test "solid: large tension of St Venant-Kirchhoff in plane stress" {
    simulate stretch solid.plane=stress
    x="(1 + $(last corner.x))" y="(1 + $(last corner.y))"
    near "$x * ($x^2 - 1) / 2" 0.3 1e-8
    near "$y^2 - 1" "-0.25 * ($x^2 - 1)" 1e-8
}

@test "solid: large tension of the neo-Hookean law in plane stress" {
    simulate stretch solid.plane=stress solid.material=neo-hookean
    x="(1 + $(last corner.x))" y="(1 + $(last corner.y))"
    near "0.4 * ($x^2 - 1 + log($x * $y^2)) / $x" 0.3 1e-8
    near "1 - $y^2" "log($x * $y^2)" 1e-8
}

@test "solid: a 3D block shrinks exactly under a pressure that follows it" {
    simulate block
    holds "$(last error) < 1e-9"
}

@test "solid: a cantilever that bends far is reached by load stepping" {
    # The elastica for P L² / (E I) = 10: the tip moves by 0.555 L along and 0.8106 L across.
    meshgen "$ROOT/cases/turek-hron-csm1/case.ini" --set solid.gravity= --set solid.plane=stress \
        --set solid.poisson=0 --set mesh.file="$CASES/beam.geo" \
        --set 'solid.tip.traction=0, 10 * 1.4e6 * 0.01^2 / 12' \
        --set 'probe.tip.point=1, 0' | solidstep >bent.nc
    mapfile -t tip < <(postproc get probes <bent.nc)
    near "${tip[0]}" -0.555 0.003
    near "${tip[1]}" 0.8106 0.003
}

@test "solid: second order in time with varying steps" {
    # A bar's first mode, for Poisson's ratio 0: d = sin(πx/2) sin(πt/2) / 100.
    for scheme in eg-alpha theta; do
        errors=()
        for step in 0.1 0.0125; do
            simulate stretch parameters.n=12 solid.material=linear solid.poisson=0 \
                'solid.right.traction=0, 0' 'solid.initial-velocity=pi / 200 * sin(pi * x / 2), 0' \
                time.steady=false time.end=6 time.scheme=$scheme time.step=$step time.jitter=0.3 \
                probe.error.field=displacement 'probe.error.exact=sin(pi*x/2) * sin(pi*t/2) / 100, 0'
            errors+=("$(late_rms error)")
        done
        has_order "${errors[@]}" 8 2
    done
}

@test "solid: tangents match finite differences" {
    for material in linear st-venant-kirchhoff neo-hookean; do
        for plane in strain stress; do
            holds "$(meshgen "$CASES/stretch.ini" --set solid.material=$material \
                --set solid.plane=$plane --set solid.top.pressure=0.1 | check-tangent solid) < 1e-8"
        done
        holds "$(meshgen "$CASES/block.ini" --set solid.material=$material --set parameters.p=0.2 \
            --set time.steady=false --set time.end=1 --set time.step=0.5 | check-tangent solid) < 1e-8"
    done
}

# column LOAD SIDE_LOAD: the beam, pushed along its axis by a multiple of Euler's load.
column() {
    simulate "$ROOT/cases/turek-hron-csm1/case.ini" mesh.file="$CASES/beam.geo" solid.gravity= \
        solid.poisson=0 'probe.tip.point=1, 0' "solid.tip.traction=-$1 * pi^2 / 4 * 1.4e2 / 12, $2"
}

@test "solid: a column buckles to the side that it is pushed to, or says that it buckles" {
    # The elastica at 1.152 times Euler's load has turned by 60° and moved aside by 0.593 L.
    column 1.152 -0.001
    near "$(last tip.y)" -0.593 0.005
    run -3 column 2 0
    [[ $output == *"beyond 50"*"buckles"* || $output == *"beyond 49.9"*"buckles"* ]]
}
