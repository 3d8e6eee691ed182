Maximize
 obj: y + 1e-8 x
Subject To
 c1: x - z + y <= 5
 c2: x - 2 z - y <= 3
Bounds
 y <= 1
End
