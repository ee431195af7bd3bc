// The channel and cylinder of Schäfer and Turek (1996), in metres.
// A case's [parameters] override these sizes.
DefineConstant[
  h = 0.005,  // cell size on the cylinder
  h_wake = 4 * h,
  h_far = 8 * h
];

H = 0.41; L = 2.2; R = 0.05;

Point(1) = {0, 0, 0}; Point(2) = {L, 0, 0}; Point(3) = {L, H, 0}; Point(4) = {0, H, 0};
Point(5) = {0.2, 0.2, 0};
Point(6) = {0.2 + R, 0.2, 0}; Point(7) = {0.2, 0.2 + R, 0};
Point(8) = {0.2 - R, 0.2, 0}; Point(9) = {0.2, 0.2 - R, 0};

Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Circle(5) = {6, 5, 7}; Circle(6) = {7, 5, 8}; Circle(7) = {8, 5, 9}; Circle(8) = {9, 5, 6};
Curve Loop(1) = {1:4}; Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};

Physical Surface("fluid") = {1};
Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("walls") = {1, 3};
Physical Curve("cylinder") = {5:8};

Field[1] = MathEval;
Field[1].F = Sprintf("Min(%g + %g * (Sqrt((x - 0.2)^2 + (y - 0.2)^2) - %g), %g + %g * Max(x - 0.6, 0))",
                     h, 30 * h, R, h_wake, (h_far - h_wake) / 1.2);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
