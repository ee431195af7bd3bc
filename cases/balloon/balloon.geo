// A quarter of a ring of radius R and thickness T. The fluid enters through a hole of radius r.
DefineConstant[R = 1, T = 0.1, r = 0.2, h = 0.1];
Point(1) = {0, 0, 0, h};
Point(2) = {r, 0, 0, h}; Point(3) = {R, 0, 0, h}; Point(4) = {R + T, 0, 0, h};
Point(5) = {0, r, 0, h}; Point(6) = {0, R, 0, h}; Point(7) = {0, R + T, 0, h};
Circle(1) = {2, 1, 5}; Circle(2) = {3, 1, 6}; Circle(3) = {4, 1, 7};
Line(4) = {2, 3}; Line(5) = {3, 4}; Line(6) = {5, 6}; Line(7) = {6, 7};
Curve Loop(1) = {4, 2, -6, -1}; Plane Surface(1) = {1};
Curve Loop(2) = {5, 3, -7, -2}; Plane Surface(2) = {2};
Physical Surface("fluid") = {1};
Physical Surface("solid") = {2};
Physical Curve("inlet") = {1};
Physical Curve("x-axis") = {4, 5};
Physical Curve("y-axis") = {6, 7};
