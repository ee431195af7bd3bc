// A unit square in the box [-10, 20] × [-10, 10]. Its inside is not meshed.
DefineConstant[h = 0.2];  // cell size on the square; half that at its corners

Point(1) = {-10, -10, 0}; Point(2) = {20, -10, 0}; Point(3) = {20, 10, 0}; Point(4) = {-10, 10, 0};
Point(5) = {-0.5, -0.5, 0}; Point(6) = {0.5, -0.5, 0}; Point(7) = {0.5, 0.5, 0}; Point(8) = {-0.5, 0.5, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {5, 6}; Line(6) = {6, 7}; Line(7) = {7, 8}; Line(8) = {8, 5};
Curve Loop(1) = {1:4}; Curve Loop(2) = {5:8}; Plane Surface(1) = {1, 2};

Physical Surface("fluid") = {1};
Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("walls") = {1, 3};
Physical Curve("square") = {5:8};

// Sizes grow with the distance from the square and from its corners, but less so in the wake.
Field[1] = Distance; Field[1].CurvesList = {5:8}; Field[1].NumPointsPerCurve = 50;
Field[2] = Distance; Field[2].PointsList = {5:8};
Field[3] = MathEval;
Field[3].F = Sprintf(StrCat("%g * Min(Min(1 + 2.2 * F1, 0.5 + 3 * F2), ",
                            "2 + 0.5 * Abs(x) + 3 * Max(Abs(y) - 1.5, 0) + 3 * Max(1 - x, 0))"), h);
Background Field = 3;
Mesh.MeshSizeExtendFromBoundary = 0;
