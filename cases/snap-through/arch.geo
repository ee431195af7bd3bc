// Half of a chamber whose floor is a shallow circular arch, with a slot in its side. In metres.
DefineConstant[a = 0.05, rise = 0.0025, thickness = 0.001];  // half the span; of the arch's middle line
DefineConstant[height = 0.02, gap = 0.002, slot = 0.01];     // the chamber; the slot's width and length
DefineConstant[n = 24];                                      // cells along the half arch

R = (a^2 + rise^2) / (2 * rise);
Point(1) = {0, rise - R, 0};
For k In {0:1}
  r = R + (k - 0.5) * thickness;
  Point(2 + 2 * k) = {0, rise - R + r, 0};
  Point(3 + 2 * k) = {r * a / R, (rise - R) * (1 - r / R), 0};
EndFor
side = a * (1 + thickness / (2 * R));
Point(6) = {side, height - gap, 0, gap / 3}; Point(7) = {side + slot, height - gap, 0, gap / 2};
Point(8) = {side + slot, height, 0, gap / 2}; Point(9) = {side, height, 0, gap / 2};
Point(10) = {a / 2, height, 0}; Point(11) = {0, height, 0};

Circle(1) = {2, 1, 3}; Line(2) = {3, 5}; Circle(3) = {4, 1, 5}; Line(4) = {4, 2};
For k In {5:10}
  Line(k) = {k, k + 1};
EndFor
Line(11) = {11, 4};
Curve Loop(1) = {3, 5:11}; Plane Surface(1) = {1};
Curve Loop(2) = {1, 2, -3, 4}; Plane Surface(2) = {2};

Transfinite Curve{1, 3} = n + 1;
Transfinite Curve{2, 4} = 2;
Transfinite Surface{2};
Mesh.MeshSizeMax = height / 4;

Physical Surface("fluid") = {1};
Physical Surface("solid") = {2};
Physical Curve("inlet") = {10};
Physical Curve("outlet") = {7};
Physical Curve("casing") = {5, 6, 8, 9};
Physical Curve("symmetry") = {4, 11};
Physical Curve("clamp") = {2};
Physical Curve("underside") = {1};
