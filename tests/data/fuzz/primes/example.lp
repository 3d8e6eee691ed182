Minimize
 x1 + 2 x2 + 3 x3 + 4 x4
Subject To
 x1 + 3 x2 + x3 >= 2
 2 x1 - x2 + x3 + x4 >= 1
Binaries
 x1 x2 x3 x4
End
