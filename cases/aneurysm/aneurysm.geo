// Half of an aneurysm along z, y ≥ 0, in centimetres. The lumen is a body of revolution; the sac is
// an ellipsoid, off its axis, and thrombus fills the rest of it. `intima` is where the wall goes.
SetFactory("OpenCASCADE");
DefineConstant[h = 0.25];  // cell size in the lumen; 1.5 times that at the far side of the sac

place[]  = {-8,   -6.5, -5,   -3.5, -2,   0,   2,   3.5, 5,    6.5,  8};
radius[] = {0.92, 0.92, 0.92, 1,    1.35, 1.6, 1.3, 0.95, 0.85, 0.85, 0.85};
For i In {0:10}
  Point(1 + i) = {radius[i], 0, place[i]};
EndFor
Point(12) = {0, 0, 8}; Point(13) = {0, 0, -8};
Spline(1) = {1:11}; Line(2) = {11, 12}; Line(3) = {12, 13}; Line(4) = {13, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Extrude {{0, 0, 1}, {0, 0, 0}, Pi} { Surface{1}; }

Sphere(2) = {0, 0, 0, 1, -Pi / 2, Pi / 2, Pi};
Dilate {{0, 0, 0}, {3, 3, 4.5}} { Volume{2}; }
Translate {0.6, 0, 0} { Volume{2}; }
BooleanDifference(3) = { Volume{2}; Delete; }{ Volume{1}; };
BooleanFragments{ Volume{1}; Delete; }{ Volume{3}; Delete; }

e = 1e-2;
inlet() = Surface In BoundingBox{-9, -9, -8 - e, 9, 9, -8 + e};
outlet() = Surface In BoundingBox{-9, -9, 8 - e, 9, 9, 8 + e};
symmetry() = Surface In BoundingBox{-9, -e, -9, 9, e, 9};
intima() = Abs(CombinedBoundary{ Volume{:}; });
intima() -= {inlet(), outlet(), symmetry()};
Physical Volume("fluid") = {1};
Physical Volume("thrombus") = {3};
Physical Surface("inlet") = {inlet()};
Physical Surface("outlet") = {outlet()};
Physical Surface("symmetry") = {symmetry()};
Physical Surface("intima") = {intima()};

Field[1] = MathEval; Field[1].F = Sprintf("%g * Max(1, Min(Sqrt(x^2 + y^2) / 1.6, 1.5))", h);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
