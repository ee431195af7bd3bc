// A channel with two posts on its floor, and two square blocks above them.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 4, 2};
Rectangle(2) = {1, 0, 0, 0.2, 0.6}; Rectangle(3) = {2.6, 0, 0, 0.2, 0.6};
Rectangle(4) = {0.9, 1.1, 0, 0.4, 0.4}; Rectangle(5) = {2.5, 1.1, 0, 0.4, 0.4};
BooleanFragments{ Surface{1:5}; Delete; }{}
MeshSize{ PointsOf{ Surface{:}; } } = 0.4;
e = 1e-3;
Physical Surface("fluid") = {6};
Physical Surface("post1") = {2}; Physical Surface("post2") = {3};
Physical Surface("block1") = {4}; Physical Surface("block2") = {5};
Physical Curve("skin1") = Abs(Boundary{ Surface{4}; });
Physical Curve("skin2") = Abs(Boundary{ Surface{5}; });
Physical Curve("posts") = Abs(Boundary{ Surface{2, 3}; });
Physical Curve("foot1") = Curve In BoundingBox{1 - e, -e, -e, 1.2 + e, e, e};
Physical Curve("foot2") = Curve In BoundingBox{2.6 - e, -e, -e, 2.8 + e, e, e};
Physical Curve("inlet") = Curve In BoundingBox{-e, -e, -e, e, 2 + e, e};
Physical Curve("outlet") = Curve In BoundingBox{4 - e, -e, -e, 4 + e, 2 + e, e};
Physical Curve("floor") = Curve In BoundingBox{-e, -e, -e, 4 + e, e, e};
Physical Curve("roof") = Curve In BoundingBox{-e, 2 - e, -e, 4 + e, 2 + e, e};
