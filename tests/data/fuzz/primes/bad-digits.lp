Minimize
 a + b
Subject To
 wide: 1e19 a + 1e-19 b >= 1
Binaries
 a b
End
