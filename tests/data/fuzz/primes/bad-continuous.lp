Maximize
 a + b
Subject To
 a + b <= 1
Binaries
 a
End
