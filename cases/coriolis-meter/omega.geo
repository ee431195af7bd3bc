// A tube bent into an omega in the plane z = 0, with its loop around the origin. In metres.
DefineConstant[bore = 0.004, thickness = 0.002];  // the tube's inner radius, and its wall
DefineConstant[loop = 0.06, foot = 0.03];         // radii of the loop and of the bend at each foot
DefineConstant[around = 6, along = 4];            // cells around the tube, and in 45° of a bend

// The inlet's section: a sector of the fluid and one of the wall for each cell around.
c = (loop + foot) / Sqrt(2);  // the feet bend around (-c, -c) and (c, -c)
Point(1) = {-c, -c - foot, 0};
For k In {0:around - 1}
  angle = 2 * Pi * k / around;
  Point(100 + k) = {-c, -c - foot + bore * Sin(angle), bore * Cos(angle)};
  Point(200 + k) = {-c, -c - foot + (bore + thickness) * Sin(angle), (bore + thickness) * Cos(angle)};
  Line(100 + k) = {1, 100 + k};
  Line(200 + k) = {100 + k, 200 + k};
EndFor
For k In {0:around - 1}
  next = (k + 1) % around;
  Circle(300 + k) = {100 + k, 1, 100 + next};
  Circle(400 + k) = {200 + k, 1, 200 + next};
  Curve Loop(100 + k) = {100 + k, 300 + k, -(100 + next)};
  Curve Loop(200 + k) = {200 + k, 400 + k, -(200 + next), -(300 + k)};
  Plane Surface(100 + k) = {100 + k};
  Plane Surface(200 + k) = {200 + k};
EndFor
Transfinite Curve{:} = 2;
Transfinite Surface{200:199 + around};
Recombine Surface{200:199 + around};  // a straight diagonal would cut the bore
section[] = {100:99 + around, 200:199 + around};
Physical Surface("inlet") = {section[]};

// Twelve turns of 45°. Each surface gives its end, its volume, and its three or four sides.
fluid[] = {}; solid[] = {}; outer[] = {};
For turn In {0:11}
  in_loop = turn >= 3 && turn < 9;
  x = in_loop ? 0 : (turn < 3 ? -c : c);
  y = in_loop ? 0 : -c;
  made[] = Extrude {{0, 0, 1}, {x, y, 0}, in_loop ? -Pi / 4 : Pi / 4} {
    Surface{section[]}; Layers{along}; Recombine;
  };
  section[] = {made[{0:5 * around - 1:5}], made[{5 * around:11 * around - 1:6}]};
  fluid[] += made[{1:5 * around - 1:5}];
  solid[] += made[{5 * around + 1:11 * around - 1:6}];
  outer[] += made[{5 * around + 3:11 * around - 1:6}];
EndFor
Physical Volume("fluid") = {fluid[]};
Physical Volume("solid") = {solid[]};
Physical Surface("outlet") = {section[]};
Physical Surface("outer") = {outer[]};
