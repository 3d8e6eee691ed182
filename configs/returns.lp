\ Which plants give the best yearly return on capital? The head office ties up 40 whatever is built.
\ The figures are invented. A row without a limit, like `capital`, is only there to be measured.
Maximize
 profit: 14 mill + 23 kiln + 9 press + 31 foundry + 12 sawyard + 19 tannery + 4 truck - 12
Subject To
 capital: 52 mill + 95 kiln + 30 press + 160 foundry + 71 sawyard + 88 tannery + 13 truck + 40 >= -inf
 jobs: 30 mill + 42 kiln + 11 press + 85 foundry + 48 sawyard + 37 tannery + 2 truck >= 170
 land: 4 mill + 6 kiln + 2 press + 9 foundry + 7 sawyard + 5 tannery <= 24
 haulage: 2 mill + 3 kiln + press + 4 foundry + 2 sawyard + tannery - 2 truck <= 0
Bounds
 press <= 3
 truck <= 6
Binaries
 mill kiln foundry sawyard tannery
Generals
 press truck
End
