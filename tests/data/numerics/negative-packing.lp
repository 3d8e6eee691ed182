Maximize
 -4 +3 x0 +1.75 x1 -3 x2 +2 x3 +3.5 x4 +2 x5 +1.25 x6 -1.75 x7 +0.75 x8
Subject To
r0: -14 <= 0 x0 +34 x0 +24 x1 +42 x2 +11 x3 +19 x4 +45 x5 +41 x6 +37 x7 +31 x8 <= -14
r1: -1 <= 0 x0 <= +1
r2: -inf <= 0 x0 +1 x0 +1 x1 +1 x2 +1 x3 +1 x4 +1 x5 +1 x6 +1 x7 +1 x8 <= +2
r3: -inf <= 0 x0 -1 x0 -1 x1 +1 x2 +1 x3 +1 x4 -1 x5 +1 x6 -1 x7 -1 x8 <= -0.5
r4: -inf <= 0 x0 +2 x1 +2 x2 -100 x3 +2 x5 +2 x7 +2 x8 <= -96
Bounds
 +0 <= x0 <= +1
Generals
 x0
Bounds
 +0 <= x1 <= +1
Generals
 x1
Bounds
 +0 <= x2 <= +1
Generals
 x2
Bounds
 +0 <= x3 <= +1
Generals
 x3
Bounds
 +0 <= x4 <= +1
Generals
 x4
Bounds
 +2 <= x5 <= +3
Generals
 x5
Bounds
 -3 <= x6 <= -2
Generals
 x6
Bounds
 -3 <= x7 <= -2
Generals
 x7
Bounds
 +0 <= x8 <= +1
Generals
 x8
End
