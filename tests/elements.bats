#!/usr/bin/env bats
# The fluid's elements, their stabilisation, and its viscosity.

load helpers

export OMP_NUM_THREADS=1
LINEAR=(
    "fluid.element=p1p1"
    "fluid.element=p1p1 fluid.subscales=orthogonal"
    "fluid.element=p1bubble"
    "fluid.element=p1p1 fluid.subscale-history=quasi-static"
    "fluid.element=p1p1 fluid.subscales=orthogonal fluid.subscale-history=quasi-static"
)
DYNAMIC=("${LINEAR[@]:0:3}")
UPWIND=fluid.stabilisation=supg
THINNING="fluid.viscosity-at-rest=20 fluid.relaxation-time=3 fluid.power-index=0.4"

# with 'SETTING...' CASE [SETTING]...: simulates with both lists.
with() {
    local settings
    read -ra settings <<<"$1"
    echo "with $1"
    simulate "${@:2}" "${settings[@]}"
}

# mesh_for CASE GEO N: writes ./CASE.ini, with a mesh made once.
mesh_for() {
    gmsh -3 -setnumber n "$3" "$CASES/$2.geo" -o "$1.msh" >/dev/null
    sed "s/$2.geo/$1.msh/" "$CASES/$1.ini" >"$1.ini"
}

# Writes ./vortex.ini, the Taylor-Green vortex on a coarse moving mesh.
mesh_vortex() {
    gmsh -2 -setnumber n 6 "$ROOT/cases/geometry/rectangle.geo" -o vortex.msh >/dev/null
    sed 's/^file = .*/file = vortex.msh/; /^n = /d' "$ROOT/cases/taylor-green-moving/case.ini" >vortex.ini
    printf '[output]\ninterval = 0.2\n' >>vortex.ini
}

# tangent_error CASE 'SETTING...'
tangent_error() {
    local setting options=()
    for setting in $2; do options+=(--set "$setting"); done
    meshgen "$1" "${options[@]}" | check-tangent fluid
}

@test "elements: the tangents match finite differences" {
    mesh_for duct cube 2
    mesh_for thinning square 4
    for element in "${LINEAR[@]}" "$UPWIND" ""; do
        holds "$(tangent_error duct.ini "$element $THINNING time.steady= time.end=1 time.first-step=0.02") < 1e-8"
        holds "$(tangent_error thinning.ini "$element") < 1e-8"
    done
}

@test "elements: linear ones converge at second order, and upwinding keeps the third" {
    mesh_for kovasznay square 12 && mv kovasznay.msh coarse.msh
    mesh_for kovasznay square 24
    for element in "${DYNAMIC[@]}" "$UPWIND"; do
        with "$element" ./kovasznay.ini mesh.file=coarse.msh
        coarse=$(last velocity)
        with "$element" ./kovasznay.ini
        has_order "$coarse" "$(last velocity)" 2 "$([[ $element == "$UPWIND" ]] && echo 3 || echo 2)"
    done
}

@test "elements: second order in time on a moving mesh" {
    mesh_vortex
    for variant in "${DYNAMIC[@]}" "${LINEAR[0]} time.scheme=theta"; do
        values=()
        for step in 0.02 0.01 0.005; do
            with "$variant" ./vortex.ini time.end=0.4 time.step=$step time.tolerance=1e-8
            values+=("$(last inner.x)")
        done
        has_order "${values[0]} - ${values[1]}" "${values[1]} - ${values[2]}" 2 2
    done
}

@test "elements: a steady state depends on no step, and outlasts tiny ones" {
    mesh_for kovasznay square 8
    for element in "${DYNAMIC[@]}"; do
        with "$element" ./kovasznay.ini
        velocity=$(last velocity) pressure=$(last pressure)
        # A jump in a load, too small to matter, starts the steps again from 1e-7.
        with "$element" ./kovasznay.ini time.steady= time.end=10.00001 time.first-step=1e-7 \
            'fluid.gravity=1e-9*(t>10),0' output.interval=10
        holds "$(last dt run/steps.csv) < 1e-5"
        near "$(last velocity)" "$velocity" 1e-4
        near "$(last pressure)" "$pressure" 1e-4
    done
}

@test "elements: a uniform flow stays so on a moving mesh" {
    mesh_for moving square 4
    for element in "${DYNAMIC[@]}" "$UPWIND"; do
        with "$element" ./moving.ini fluid.gravity= fluid.initial-velocity=1,2 fluid.given.velocity=1,2 \
            probe.velocity.exact=1,2 probe.pressure.exact=0 time.step=0.2 output.interval=1 \
            'mesh.displacement=0.2*sin(5*t)*x*y, 0.2*sin(3*t)*x*(1-y^2)'
        holds "$(last velocity) < 1e-12 && $(last pressure) < 1e-11"
    done
}

@test "elements: a Carreau-Yasuda channel carries the flow that quadrature gives" {
    # The flow rate is the integral of (1 - y) times the shear rate, which bisection finds.
    exact=$(awk 'BEGIN { n = 2000
        for (k = 0.5; k < n; k++) {
            low = 0; high = 6
            while (high - low > 1e-12) {
                rate = (low + high) / 2
                if (rate * (0.5 + 7.5 * (1 + (3 * rate)^1.5)^(-0.6 / 1.5)) < 3 * k / n) low = rate; else high = rate
            }
            sum += rate * k / n^2
        }
        printf "%.12g", sum }')
    mesh_for thinning square 16
    for element in "" "$UPWIND"; do
        with "$element" ./thinning.ini
        near "$(last outflow)" "$exact" 1e-5
    done
    for element in "${DYNAMIC[@]}"; do
        with "$element" ./thinning.ini
        near "$(last outflow)" "$exact" 5e-3
    done
}

@test "elements: upwinding keeps an unresolved layer from spoiling the flow upstream" {
    simulate layer
    holds "abs($(last upstream.y)) > 0.05"
    simulate layer "$UPWIND"
    holds "abs($(last upstream.y)) < 1e-3"
}

@test "elements: a restart repeats bit for bit" {
    mesh_vortex
    for element in "${DYNAMIC[@]}" "$UPWIND"; do
        options=(--quiet --set time.step=0.05 --set time.first-step=0.005 --set output.interval=0.2)
        for setting in $element; do options+=(--set "$setting"); done
        rm -rf whole parts
        fsikit run vortex.ini -o whole "${options[@]}" --set time.end=0.4
        fsikit run vortex.ini -o parts "${options[@]}" --set time.end=0.2
        fsikit run vortex.ini -o parts "${options[@]}" --set time.end=0.4
        cmp whole/probes.csv parts/probes.csv
    done
}

@test "elements: a key that has no effect is an error" {
    run -2 simulate layer fluid.subscales=orthogonal
    [[ $output == *"fluid.subscales"*"p1p1"* ]]
    run -2 simulate layer fluid.element=p1p1 "$UPWIND"
    [[ $output == *"fluid.stabilisation"*"p2p1"* ]]
    run -2 simulate layer fluid.power-index=0.5
    [[ $output == *"viscosity-at-rest"* ]]
    run -2 simulate thinning fluid.viscosity-at-rest=0.1
    [[ $output == *"below fluid.viscosity"* ]]
}
