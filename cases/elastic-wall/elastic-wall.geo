// Half of a channel along x, z ≤ 0, with a wall across its floor.
SetFactory("OpenCASCADE");
DefineConstant[h = 0.06];  // cell size at the wall; 2.5 times that far from it

Box(1) = {0, -0.25, -0.5, 3, 0.5, 0.5};
Box(2) = {0.5, -0.25, -0.3, 0.05, 0.4, 0.3};
BooleanFragments{ Volume{1}; Delete; }{ Volume{2}; Delete; }

e = 1e-6;
wall() = Volume In BoundingBox{0.5 - e, -1, -1, 0.55 + e, 1, 1};
fluid() = Volume{:}; fluid() -= wall();
Physical Volume("solid") = {wall()};
Physical Volume("fluid") = {fluid()};
Physical Surface("inlet") = Surface In BoundingBox{-e, -1, -1, e, 1, 1};
Physical Surface("outlet") = Surface In BoundingBox{3 - e, -1, -1, 3 + e, 1, 1};
Physical Surface("symmetry") = Surface In BoundingBox{-1, -1, -e, 4, 1, e};
Physical Surface("floor") = Surface In BoundingBox{-1, -0.25 - e, -1, 4, -0.25 + e, 1};
Physical Surface("walls") = {Surface In BoundingBox{-1, 0.25 - e, -1, 4, 0.25 + e, 1},
                             Surface In BoundingBox{-1, -1, -0.5 - e, 4, 1, -0.5 + e}};

Field[1] = MathEval; Field[1].F = Sprintf("%g * Min(1 + 2 * Abs(x - 0.55), 2.5)", h);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
