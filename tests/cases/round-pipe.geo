// A pipe of radius 1 along z, with cells of size h.
SetFactory("OpenCASCADE");
DefineConstant[L = 2, h = 0.5];
Cylinder(1) = {0, 0, 0, 0, 0, L, 1};
Mesh.MeshSizeMin = h;
Mesh.MeshSizeMax = h;
Physical Volume("fluid") = {1};
Physical Surface("wall") = {1};
Physical Surface("outlet") = {2};
Physical Surface("inlet") = {3};
