// The unit cube in tetrahedra. With `wall` above 0, a plate of that thickness lies on it.
DefineConstant[n = 2, wall = 0];
Point(1) = {0, 0, 0};
l[] = Extrude {1, 0, 0} { Point{1}; Layers{n}; };
s[] = Extrude {0, 0, 1} { Curve{l[1]}; Layers{n}; };
v[] = Extrude {0, 1, 0} { Surface{s[1]}; Layers{n}; };
Physical Volume("domain") = {v[1]};
If (wall > 0)
  w[] = Extrude {0, wall, 0} { Surface{v[0]}; Layers{1}; };
  Physical Volume("plate") = {w[1]};
EndIf
e = 1e-6;
Physical Surface("left") = Surface In BoundingBox{-e, -1, -1, e, 2, 2};
Physical Surface("right") = Surface In BoundingBox{1 - e, -1, -1, 1 + e, 2, 2};
Physical Surface("bottom") = Surface In BoundingBox{-1, -e, -1, 2, e, 2};
Physical Surface("top") = Surface In BoundingBox{-1, 1 - e, -1, 2, 1 + e, 2};
Physical Surface("back") = Surface In BoundingBox{-1, -1, -e, 2, 2, e};
Physical Surface("front") = Surface In BoundingBox{-1, -1, 1 - e, 2, 2, 1 + e};
