// The channel, cylinder and flag of Turek and Hron (2006), in metres.
// A case's [parameters] override these sizes.
DefineConstant[
  h = 0.006,      // cell size on the cylinder and the flag
  h_tip = h / 2,  // at the flag's free corners
  h_wake = 3.5 * h,
  h_far = 8 * h
];

H = 0.41; L = 2.5; R = 0.05; tip = 0.6; half = 0.01;
root = 0.2 + Sqrt(R^2 - half^2);

Point(1) = {0, 0, 0}; Point(2) = {L, 0, 0}; Point(3) = {L, H, 0}; Point(4) = {0, H, 0};
Point(5) = {0.2, 0.2, 0}; Point(6) = {0.2 - R, 0.2, 0};
Point(7) = {root, 0.2 - half, 0}; Point(8) = {tip, 0.2 - half, 0};
Point(9) = {tip, 0.2 + half, 0}; Point(10) = {root, 0.2 + half, 0};

Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Circle(5) = {10, 5, 6}; Circle(6) = {6, 5, 7}; Circle(7) = {7, 5, 10};
Line(8) = {7, 8}; Line(9) = {8, 9}; Line(10) = {9, 10};

Curve Loop(1) = {1, 2, 3, 4}; Curve Loop(2) = {5, 6, 8, 9, 10}; Curve Loop(3) = {8, 9, 10, -7};
Plane Surface(1) = {1, 2};
Plane Surface(2) = {3};

Physical Surface("fluid") = {1};
Physical Surface("solid") = {2};
Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("walls") = {1, 3};
Physical Curve("cylinder") = {5, 6};
Physical Curve("clamp") = {7};

// Sizes grow with the distance from the body and from the corners, and along the wake.
Field[1] = Distance; Field[1].CurvesList = {5, 6, 8, 9, 10}; Field[1].NumPointsPerCurve = 400;
Field[2] = Distance; Field[2].PointsList = {8, 9};
Field[3] = Distance; Field[3].PointsList = {7, 10};
Field[4] = MathEval;
Field[4].F = Sprintf("Min(Min(%g + %g * F1, %g + 0.3 * F2), Min(%g + 0.3 * F3, %g + %g * Max(x - 0.8, 0)))",
                     h, 30 * h, h_tip, h / 2, h_wake, (h_far - h_wake) / 1.2);
Background Field = 4;
Mesh.MeshSizeExtendFromBoundary = 0;
