// A vessel of radius 1 that forks into two of radius 0.7, each `angle` off its axis, with no fillet.
SetFactory("OpenCASCADE");
DefineConstant[h = 0.45, angle = 0.45];
Cone(1) = {0, 0, -2, 0, 0, 2, 1, 0.9};
Cylinder(2) = {0.1, 0, -0.5, 4 * Sin(angle), 0, 4 * Cos(angle), 0.7};
Cylinder(3) = {-0.1, 0, -0.5, -4 * Sin(angle), 0, 4 * Cos(angle), 0.65};
Sphere(4) = {0, 0, -0.1, 1.02};
BooleanUnion(5) = {Volume{1}; Delete;}{Volume{2:4}; Delete;};
Mesh.MeshSizeMax = h;
Physical Volume("fluid") = {5};
ends[] = Surface In BoundingBox{-9, -9, -2.01, 9, 9, -1.99};
ends[] += Surface In BoundingBox{-9, -9, 2, 9, 9, 9};
wall[] = Surface{:};
wall[] -= ends[];
Physical Surface("ends") = ends[];
Physical Surface("wall") = wall[];
