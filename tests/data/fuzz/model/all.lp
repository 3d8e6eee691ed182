Maximize
 gain: 5 desk + 4 seat - 3 hire + 100 \ note
Subject To
 wood: 2 <= 3 desk + 2 seat <= 17
 gate: hire = 0 -> seat <= 0
Lazy Constraints
 desk + seat >= -inf
Bounds
 2 <= desk <= 9
 stock free
Generals
 desk seat
Binaries
 hire
Semi-Continuous
 desk
SOS
 pick: S1:: desk:1 stock:2
End
