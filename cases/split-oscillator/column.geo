// A unit square of solid, and to its right one of fluid.
Point(1) = {-1, 0, 0}; Point(2) = {0, 0, 0}; Point(3) = {1, 0, 0};
Point(4) = {1, 1, 0}; Point(5) = {0, 1, 0}; Point(6) = {-1, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5};
Line(5) = {5, 6}; Line(6) = {6, 1}; Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 3, 4, -7}; Plane Surface(2) = {2};
Transfinite Curve{1:7} = 3;
Transfinite Surface{1, 2} Alternate;

Physical Surface("solid") = {1};
Physical Surface("fluid") = {2};
Physical Curve("back") = {6};
Physical Curve("guides") = {1, 5};
Physical Curve("walls") = {2, 4};
Physical Curve("outlet") = {3};
