// A pipe along z, in metres, whose cells are finer at the wall.
// A case's [parameters] override these sizes.
SetFactory("OpenCASCADE");
DefineConstant[R = 0.003, L = 3 * R, h = R / 4];
Cylinder(1) = {0, 0, 0, 0, 0, L, R};
Physical Volume("fluid") = {1};
Physical Surface("wall") = {1};
Physical Surface("outlet") = {2};
Physical Surface("inlet") = {3};

Field[1] = MathEval;
Field[1].F = Sprintf("%g * (2 - (x^2 + y^2) / %g)", h, R^2);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
