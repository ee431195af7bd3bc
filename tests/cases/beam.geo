// A beam of 1 by 0.01 along the x axis.
Point(1) = {0, -0.005, 0}; Point(2) = {1, -0.005, 0}; Point(3) = {1, 0.005, 0}; Point(4) = {0, 0.005, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 101; Transfinite Curve{2, 4} = 3; Transfinite Surface{1};
Physical Surface("solid") = {1};
Physical Curve("clamp") = {4}; Physical Curve("tip") = {2};
