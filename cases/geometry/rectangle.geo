// A rectangle of L by H, with its lower left corner at (0, y0), in 2 nx ny triangles.
// A case's [parameters] override these values.
DefineConstant[
  L = 1, H = 1, y0 = 0,
  n = 8, nx = n, ny = n,
  grading = 1  // cell size at the sides over that in the middle
];

Point(1) = {0, y0, 0}; Point(2) = {L, y0, 0}; Point(3) = {L, y0 + H, 0}; Point(4) = {0, y0 + H, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};

Transfinite Curve{1, 3} = nx + 1 Using Bump grading;
Transfinite Curve{2, 4} = ny + 1 Using Bump grading;
Transfinite Surface{1} Alternate;

Physical Surface("fluid") = {1};
Physical Curve("bottom") = {1};
Physical Curve("right") = {2};
Physical Curve("top") = {3};
Physical Curve("left") = {4};
