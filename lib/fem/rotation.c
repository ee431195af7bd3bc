#include "fem/rotation.h"

#include <math.h>

fsi_triple fsi_triple_from(int dim, const double *values)
{
    return (fsi_triple){{values[0], values[1], dim == 3 ? values[2] : 0}};
}

fsi_triple fsi_triple_add(fsi_triple a, double factor, fsi_triple b)
{
    for (int i = 0; i < 3; i++)
        a.c[i] += factor * b.c[i];
    return a;
}

fsi_triple fsi_triple_scale(double factor, fsi_triple a)
{
    return fsi_triple_add((fsi_triple){0}, factor, a);
}

fsi_triple fsi_triple_cross(fsi_triple a, fsi_triple b)
{
    return (fsi_triple){{a.c[1] * b.c[2] - a.c[2] * b.c[1], a.c[2] * b.c[0] - a.c[0] * b.c[2],
                         a.c[0] * b.c[1] - a.c[1] * b.c[0]}};
}

double fsi_triple_dot(fsi_triple a, fsi_triple b)
{
    return a.c[0] * b.c[0] + a.c[1] * b.c[1] + a.c[2] * b.c[2];
}

fsi_quaternion fsi_quaternion_product(fsi_quaternion a, fsi_quaternion b)
{
    return (fsi_quaternion){
        a.w * b.w - fsi_triple_dot(a.v, b.v),
        fsi_triple_add(fsi_triple_add(fsi_triple_cross(a.v, b.v), a.w, b.v), b.w, a.v)};
}

fsi_quaternion fsi_quaternion_scale(double factor, fsi_quaternion q)
{
    return (fsi_quaternion){factor * q.w, fsi_triple_scale(factor, q.v)};
}

double fsi_quaternion_norm(fsi_quaternion q)
{
    return sqrt(q.w * q.w + fsi_triple_dot(q.v, q.v));
}

fsi_quaternion fsi_rotation_from(fsi_triple angles)
{
    const double angle = sqrt(fsi_triple_dot(angles, angles));
    return (fsi_quaternion){cos(angle / 2),
                            fsi_triple_scale(angle > 0 ? sin(angle / 2) / angle : 0, angles)};
}

fsi_triple fsi_rotation_angles(fsi_quaternion q)
{
    const double sine = sqrt(fsi_triple_dot(q.v, q.v));
    return fsi_triple_scale(sine > 0 ? 2 * atan2(sine, q.w) / sine : 0, q.v);
}

/* The angles φ change at the rate ω − ½ φ × ω + c φ × (φ × ω); this is its transpose. */
fsi_triple fsi_rotation_torque(fsi_triple angles, fsi_triple force)
{
    const double half = sqrt(fsi_triple_dot(angles, angles)) / 2;
    const double c = half < 1e-3 ? 1.0 / 12 : (1 - half / tan(half)) / (4 * half * half);
    const fsi_triple across = fsi_triple_cross(angles, force);
    return fsi_triple_add(fsi_triple_add(force, 0.5, across), c, fsi_triple_cross(angles, across));
}

fsi_triple fsi_rotation_shift(fsi_quaternion q, fsi_triple x)
{
    const fsi_triple across = fsi_triple_scale(2, fsi_triple_cross(q.v, x));
    return fsi_triple_add(fsi_triple_cross(q.v, across), q.w, across);
}

fsi_triple fsi_rotate(fsi_quaternion q, fsi_triple x)
{
    return fsi_triple_add(x, 1, fsi_rotation_shift(q, x));
}

fsi_triple fsi_rotate_back(fsi_quaternion q, fsi_triple x)
{
    return fsi_rotate((fsi_quaternion){-q.w, q.v}, x);
}
