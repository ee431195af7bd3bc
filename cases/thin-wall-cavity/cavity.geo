// A square of side L in n by n squares. The uppermost `vents` cells of each side are open.
DefineConstant[L = 100, n = 25, vents = 2];
sill = L * (1 - vents / n);
Point(1) = {0, 0, 0}; Point(2) = {L, 0, 0}; Point(3) = {L, sill, 0};
Point(4) = {L, L, 0}; Point(5) = {0, L, 0}; Point(6) = {0, sill, 0};
For k In {1:6}
  Line(k) = {k, k % 6 + 1};
EndFor
Curve Loop(1) = {1:6}; Plane Surface(1) = {1};
Transfinite Curve{1, 4} = n + 1;
Transfinite Curve{2, 6} = n - vents + 1;
Transfinite Curve{3, 5} = vents + 1;
Transfinite Surface{1} = {1, 2, 4, 5} Alternate;
Physical Surface("fluid") = {1};
Physical Curve("bottom") = {1};
Physical Curve("sides") = {2, 6};
Physical Curve("vents") = {3, 5};
Physical Curve("lid") = {4};
