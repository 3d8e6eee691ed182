Minimize
 -4 +1.75 x0 -1.75 x1 +3.25 x2 +3.75 x3 +5 x4 -0.5 x5
Subject To
r0: x2 = 1 -> -7 <= 0 x0 -3 x1 +2.5 x5 <= -6.5
r1: -inf <= 0 x0 -100 x0 -100 x1 +2 x4 <= -86.5
r2: +3 <= 0 x0 -3.5 x0 -2 x3 -1.5 x5 <= +5.5
f: x2 >= 1
Bounds
 -3 <= x0 <= -2
 +2 <= x1 <= +4
 +0 <= x2 <= +1
 +0 <= x3 <= +1
 +0 <= x4 <= +1
 +2 <= x5 <= +7
Generals
x0 x1 x2 x3 x4 x5
Semi-Continuous
 x5
SOS
 S2:: x0:0 x2:1 x3:2 x4:3
End
