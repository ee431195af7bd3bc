// An eighth of a ball of radius R, with cells of size h R.
SetFactory("OpenCASCADE");
DefineConstant[R = 1, h = 0.3];
Sphere(1) = {0, 0, 0, R, 0, Pi / 2, Pi / 2};
Mesh.MeshSizeMin = h * R;
Mesh.MeshSizeMax = h * R;
e = 1e-3 * R;
x() = Surface In BoundingBox{-e, -e, -e, e, 2 * R, 2 * R};
y() = Surface In BoundingBox{-e, -e, -e, 2 * R, e, 2 * R};
z() = Surface In BoundingBox{-e, -e, -e, 2 * R, 2 * R, e};
wall() = Surface{:};
wall() -= {x(), y(), z()};
Physical Volume("fluid") = {1};
Physical Surface("wall") = {wall()};
Physical Surface("x-plane") = {x()};
Physical Surface("y-plane") = {y()};
Physical Surface("z-plane") = {z()};
