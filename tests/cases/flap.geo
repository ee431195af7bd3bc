// A flap on the floor of a channel, very coarse.
DefineConstant[h = 0.08];
Point(1) = {0, 0, 0, 2 * h}; Point(2) = {0.45, 0, 0, h}; Point(3) = {0.55, 0, 0, h};
Point(4) = {1.5, 0, 0, 3 * h}; Point(5) = {1.5, 0.6, 0, 3 * h}; Point(6) = {0, 0.6, 0, 2 * h};
Point(7) = {0.45, 0.35, 0, h}; Point(8) = {0.55, 0.35, 0, h};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6};
Line(6) = {6, 1}; Line(7) = {2, 7}; Line(8) = {7, 8}; Line(9) = {8, 3};
Curve Loop(1) = {1, 7, 8, 9, 3, 4, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {2, -9, -8, -7}; Plane Surface(2) = {2};
Physical Surface("fluid") = {1};
Physical Surface("solid") = {2};
Physical Curve("inlet") = {6};
Physical Curve("outlet") = {4};
Physical Curve("floor") = {1, 2, 3};
Physical Curve("top") = {5};
