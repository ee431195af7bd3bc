// Half of a converging channel, with a flap on its floor. In metres.
DefineConstant[h = 0.02];  // cell size along the flap; smaller at its ends, larger away from it

Point(1) = {0, 0, 0}; Point(2) = {0.5, 0, 0}; Point(3) = {0.505, 0, 0};
Point(4) = {1.157, 0.263, 0}; Point(5) = {1.242, 0.289, 0}; Point(6) = {1.36, 0.3, 0};
Point(7) = {1.75, 0.3, 0}; Point(8) = {1.75, 0.5, 0}; Point(9) = {0, 0.5, 0};
Point(10) = {0.5, 0.25, 0}; Point(11) = {0.505, 0.25, 0};

Line(1) = {1, 2}; Line(2) = {2, 10}; Line(3) = {10, 11}; Line(4) = {11, 3}; Line(5) = {3, 4};
Spline(6) = {4, 5, 6}; Line(7) = {6, 7}; Line(8) = {7, 8}; Line(9) = {8, 9}; Line(10) = {9, 1};
Line(11) = {2, 3};
Curve Loop(1) = {1:10}; Plane Surface(1) = {1};
Curve Loop(2) = {11, -4, -3, -2}; Plane Surface(2) = {2};

// The flap is one layer of cells, which are shorter at its foot and its tip.
Transfinite Curve{2, 4} = Ceil(0.5 / h) + 1 Using Bump 0.25;
Transfinite Curve{3, 11} = 2;
Transfinite Surface{2};

Physical Surface("fluid") = {1};
Physical Surface("solid") = {2};
Physical Curve("inlet") = {10};
Physical Curve("outlet") = {8};
Physical Curve("floor") = {1, 5, 6, 7};
Physical Curve("symmetry") = {9};
Physical Curve("clamp") = {11};

Field[1] = Distance; Field[1].CurvesList = {2, 4}; Field[1].NumPointsPerCurve = 100;
Field[2] = Distance; Field[2].PointsList = {10, 11};
Field[3] = MathEval; Field[3].F = Sprintf("%g * Min(Min(1 + 10 * F1, 0.2 + 15 * F2), 3)", h);
Background Field = 3;
Mesh.MeshSizeExtendFromBoundary = 0;
