// A thin beam behind a square, in centimetres.
DefineConstant[h = 0.1];  // cell size on the square and the beam; smaller at their corners

Point(1) = {0, 0, 0}; Point(2) = {19.5, 0, 0}; Point(3) = {19.5, 12, 0}; Point(4) = {0, 12, 0};
Point(5) = {5.5, 6.03, 0}; Point(6) = {5.5, 6.5, 0}; Point(7) = {4.5, 6.5, 0};
Point(8) = {4.5, 5.5, 0}; Point(9) = {5.5, 5.5, 0}; Point(10) = {5.5, 5.97, 0};
Point(11) = {9.5, 5.97, 0}; Point(12) = {9.5, 6.03, 0};

Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {5, 6}; Line(6) = {6, 7}; Line(7) = {7, 8}; Line(8) = {8, 9}; Line(9) = {9, 10};
Line(10) = {10, 11}; Line(11) = {11, 12}; Line(12) = {12, 5}; Line(13) = {5, 10};
Curve Loop(1) = {1:4}; Curve Loop(2) = {5:12}; Plane Surface(1) = {1, 2};
Curve Loop(3) = {10:13}; Plane Surface(2) = {3};

// The beam is one layer of cells, which are shorter at its ends.
Transfinite Curve{10, 12} = Ceil(5 / h) + 1 Using Bump 0.4;
Transfinite Curve{11, 13} = 2;
Transfinite Surface{2};

Physical Surface("fluid") = {1};
Physical Surface("solid") = {2};
Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("walls") = {1, 3};
Physical Curve("square") = {5:9};
Physical Curve("clamp") = {13};

// Sizes grow with the distance from the body and from its corners, but less so in the wake.
Field[1] = Distance; Field[1].CurvesList = {5:12}; Field[1].NumPointsPerCurve = 100;
Field[2] = Distance; Field[2].PointsList = {7, 8, 11, 12};
Field[3] = MathEval;
Field[3].F = Sprintf(StrCat("%g * Min(Min(1 + 1.3 * F1, 0.4 + 2.5 * F2), ",
                            "4 + 4 * Max(Abs(y - 6) - 2, 0) + 2 * Max(8 - x, 0) + 0.5 * Max(x - 11, 0))"), h);
Background Field = 3;
Mesh.MeshSizeExtendFromBoundary = 0;
