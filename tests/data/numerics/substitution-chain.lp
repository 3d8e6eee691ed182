Minimize
 obj: a
Subject To
 r0: 2000 n + 15 u = 282150
 r1: 130 u - 0.12 v = 1299.04
 r2: 11000 v + 190 a + 300 b = 88000
Bounds
 -7 <= u <= 10
 v <= 19
 n <= 180
Generals
 n
Binaries
 a b
End
