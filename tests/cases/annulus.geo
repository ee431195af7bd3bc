// Fluid between circles of the radii 1 and 2, in layers that are thin at the inner one. The disc
// within is a region too.
Point(9) = {0, 0, 0};
For k In {0:3}
  Point(1 + k) = {Cos(k * Pi / 2), Sin(k * Pi / 2), 0};
  Point(5 + k) = {2 * Cos(k * Pi / 2), 2 * Sin(k * Pi / 2), 0};
  Line(9 + k) = {1 + k, 5 + k};
EndFor
For k In {0:3}
  next = (k + 1) % 4;
  Circle(1 + k) = {1 + k, 9, 1 + next}; Circle(5 + k) = {5 + k, 9, 5 + next};
  Curve Loop(1 + k) = {9 + k, 5 + k, -(9 + next), -(1 + k)}; Plane Surface(1 + k) = {1 + k};
EndFor
Curve Loop(5) = {1:4}; Plane Surface(5) = {5};
Transfinite Curve{1:8} = 17; Transfinite Curve{9:12} = 8 Using Progression 2.2;
Transfinite Surface{1:4};
Physical Surface("fluid") = {1:4}; Physical Surface("disc") = {5};
Physical Curve("cylinder") = {1:4}; Physical Curve("outer") = {5:8};
Mesh.SecondOrderLinear = 1;  // such thin cells cannot be curved
