// The ring 1 < r < 2 in curved triangles, n across; only the first `quarters` of it.
DefineConstant[n = 2, quarters = 4];
Point(9) = {0, 0, 0};
For k In {0:3}
  Point(1 + k) = {Cos(k * Pi / 2), Sin(k * Pi / 2), 0};
  Point(5 + k) = {2 * Cos(k * Pi / 2), 2 * Sin(k * Pi / 2), 0};
  Line(9 + k) = {1 + k, 5 + k};
EndFor
For k In {0:quarters - 1}
  Circle(1 + k) = {1 + k, 9, 1 + (k + 1) % 4};
  Circle(5 + k) = {5 + k, 9, 5 + (k + 1) % 4};
  Curve Loop(1 + k) = {9 + k, 5 + k, -(9 + (k + 1) % 4), -(1 + k)};
  Plane Surface(1 + k) = {1 + k};
  Transfinite Curve{1 + k, 5 + k} = 2 * n + 1;
EndFor
Transfinite Curve{9:12} = n + 1; Transfinite Surface{1:quarters};
Physical Surface("domain") = {1:quarters};
Physical Curve("inner") = {1:quarters}; Physical Curve("outer") = {5:4 + quarters};
If (quarters == 1)
  Physical Curve("x-axis") = {9}; Physical Curve("y-axis") = {10};
EndIf
