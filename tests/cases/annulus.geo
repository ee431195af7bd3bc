// Fluid between circles of the radii 1 and 2; the inner disc is a region too.
DefineConstant[h = 0.5];
SetFactory("OpenCASCADE");
Circle(1) = {0, 0, 0, 1}; Circle(2) = {0, 0, 0, 2};
Curve Loop(1) = {1}; Curve Loop(2) = {2}; Curve Loop(3) = {1};
Plane Surface(1) = {2, 1}; Plane Surface(2) = {3};
MeshSize{:} = h; Mesh.MeshSizeMax = h;
Physical Surface("fluid") = {1}; Physical Surface("disc") = {2};
Physical Curve("cylinder") = {1}; Physical Curve("outer") = {2};
