// A unit square on a membrane, with an opening at the top of either side. In metres.
DefineConstant[h = 0.08];  // cell size in the cavity; smaller at the outlet and on the membrane

T = 0.002; sill = 0.875;
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0};
Point(3) = {1, sill, 0}; Point(4) = {1, 1, 0};
Point(5) = {0, 1, 0}; Point(6) = {0, sill, 0};
Point(7) = {0, -T, 0}; Point(8) = {1, -T, 0};

Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6};
Line(6) = {6, 1}; Line(7) = {1, 7}; Line(8) = {7, 8}; Line(9) = {8, 2};
Curve Loop(1) = {1:6}; Plane Surface(1) = {1};
Curve Loop(2) = {7, 8, 9, -1}; Plane Surface(2) = {2};

// The membrane is one layer of cells.
Transfinite Curve{1, 8} = 2 * Ceil(1 / h) + 1 Using Bump 0.4;
Transfinite Curve{7, 9} = 2;
Transfinite Surface{2} Alternate;

Physical Surface("fluid") = {1};
Physical Surface("solid") = {2};
Physical Curve("lid") = {4};
Physical Curve("inlet") = {5};
Physical Curve("outlet") = {3};
Physical Curve("walls") = {2, 6};
Physical Curve("clamp") = {7, 9};

Field[1] = Distance; Field[1].PointsList = {3};
Field[2] = MathEval; Field[2].F = Sprintf("Min(%g, %g * (0.125 + 4 * F1))", h, h);
Background Field = 2;
Mesh.MeshSizeFromPoints = 0;
Mesh.MeshSizeExtendFromBoundary = 0;
