// A ball in a box, or a disc in a square, with fluid and solid meshed apart.
SetFactory("OpenCASCADE");
DefineConstant[dim = 2, wet = 0.1, dry = 0.1, shift = 0];  // cell sizes of fluid and solid
If (dim == 2)
  Rectangle(1) = {-1, -1, 0, 2, 2}; Disk(2) = {0, 0, 0, 0.5}; Disk(3) = {shift, 0, 0, 0.5};
  Rotate {{0, 0, 1}, {shift, 0, 0}, 1} { Surface{3}; }
  BooleanDifference{ Surface{1}; Delete; }{ Surface{2}; Delete; }
  Physical Surface("fluid") = {1}; Physical Surface("solid") = {3};
  Physical Curve("interface") = Curve In BoundingBox{-0.9, -0.9, -1, 0.9, 0.9, 1};
  MeshSize{ PointsOf{ Surface{1}; } } = wet; MeshSize{ PointsOf{ Surface{3}; } } = dry;
Else
  Box(1) = {-1, -1, -1, 2, 2, 2}; Sphere(2) = {0, 0, 0, 0.5}; Sphere(3) = {shift, 0, 0, 0.5};
  Rotate {{1, 2, 0}, {shift, 0, 0}, 1} { Volume{3}; }
  BooleanDifference{ Volume{1}; Delete; }{ Volume{2}; Delete; }
  Physical Volume("fluid") = {1}; Physical Volume("solid") = {3};
  Physical Surface("interface") = Surface In BoundingBox{-0.95, -0.95, -0.95, 0.95, 0.95, 0.95};
  MeshSize{ PointsOf{ Volume{1}; } } = 1;
  MeshSize{ Point In BoundingBox{-0.9, -0.9, -0.9, 0.9, 0.9, 0.9} } = wet;
  MeshSize{ PointsOf{ Volume{3}; } } = dry;
EndIf
