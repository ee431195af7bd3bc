// The unit cube: hexahedra and prisms below, and tetrahedra above, with pyramids between them.
Point(1) = {0, 0, 0};
l[] = Extrude {1, 0, 0} { Point{1}; Layers{2}; };
quads[] = Extrude {0, 0, 0.5} { Curve{l[1]}; Layers{2}; Recombine; };
triangles[] = Extrude {0, 0, 0.5} { Curve{quads[0]}; Layers{1}; };
below[] = Extrude {0, 0.5, 0} { Surface{quads[1], triangles[1]}; Layers{2}; Recombine; };
Extrude {0, 0.5, 0} { Surface{below[0], below[6]}; }
Physical Volume("domain") = Volume{:};
e = 1e-6;
Physical Surface("left") = Surface In BoundingBox{-e, -1, -1, e, 2, 2};
Physical Surface("right") = Surface In BoundingBox{1 - e, -1, -1, 1 + e, 2, 2};
Physical Surface("bottom") = Surface In BoundingBox{-1, -e, -1, 2, e, 2};
Physical Surface("top") = Surface In BoundingBox{-1, 1 - e, -1, 2, 1 + e, 2};
Physical Surface("back") = Surface In BoundingBox{-1, -1, -e, 2, 2, e};
Physical Surface("front") = Surface In BoundingBox{-1, -1, 1 - e, 2, 2, 1 + e};
