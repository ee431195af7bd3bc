// The lumen of a carotid bifurcation, in centimetres. The common carotid comes along z and divides
// at the origin into the internal carotid (x > 0), which starts with a bulb, and the external one.
SetFactory("OpenCASCADE");
DefineConstant[h = 0.08];  // cell size

// Each vessel is a body of revolution about z: a spline through (radius, z), closed by the axis.
Macro Vessel
  first = newp;
  For i In {0:#radius[] - 1}
    Point(first + i) = {0, radius[i], place[i]};
  EndFor
  last = first + #radius[] - 1;
  Point(last + 1) = {0, 0, place[#place[] - 1]};
  Point(last + 2) = {0, 0, place[0]};
  c = newc;
  Spline(c) = {first:last};
  Line(c + 1) = {last, last + 1}; Line(c + 2) = {last + 1, last + 2}; Line(c + 3) = {last + 2, first};
  loop = newll; Curve Loop(loop) = {c:c + 3};
  s = news; Plane Surface(s) = {loop};
  made[] = Extrude {{0, 0, 1}, {0, 0, 0}, 2 * Pi} { Surface{s}; };
  Recursive Delete { Surface{s}; }
  Rotate {{0, 1, 0}, {0, 0, 0}, angle} { Volume{made[1]}; }
Return

angle = 0;
place[]  = {-1.8, -1.2, -0.6, 0,    0.3,  0.6};
radius[] = {0.31, 0.31, 0.31, 0.33, 0.3, 0.15};
Call Vessel;
angle = 25 * Pi / 180;
place[]  = {-0.2, 0.2,  0.7,  1.2,  1.7,  2.1,  2.5};
radius[] = {0.15, 0.27, 0.35, 0.31, 0.24, 0.22, 0.22};
Call Vessel;
angle = -30 * Pi / 180;
place[]  = {-0.2, 0.3,  0.9, 1.5,  2};
radius[] = {0.15, 0.22, 0.2, 0.18, 0.18};
Call Vessel;
parts() = Volume{:};
lumen() = BooleanUnion{ Volume{parts(0)}; Delete; }{ Volume{parts(1), parts(2)}; Delete; };

inlet() = Surface In BoundingBox{-1, -1, -1.9, 1, 1, -1.7};
internal() = Surface In BoundingBox{0, -1, 2.1, 2, 1, 3};
external() = Surface In BoundingBox{-2, -1, 1.5, 0, 1, 3};
wall() = Abs(Boundary{ Volume{lumen()}; });
wall() -= {inlet(), internal(), external()};
Physical Volume("fluid") = {lumen()};
Physical Surface("inlet") = {inlet()};
Physical Surface("internal") = {internal()};
Physical Surface("external") = {external()};
Physical Surface("wall") = {wall()};
Mesh.MeshSizeMin = h;
Mesh.MeshSizeMax = h;
