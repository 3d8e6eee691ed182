Maximize
 obj: x
Subject To
 c1: 3 x - 7 y + 11 z = 1
 c2: 2 x - 3 y - 5 w = 2
Generals
 x y z w
End
