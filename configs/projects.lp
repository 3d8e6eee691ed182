\ A firm chooses among eight projects, within a budget and the years of work that it has. The figures are invented.
Maximize
 value: 92 depot + 57 fleet + 49 lab + 68 plant + 60 portal + 43 roof + 67 shop + 84 solar
Subject To
 budget: 23 depot + 31 fleet + 29 lab + 44 plant + 53 portal + 38 roof + 63 shop + 85 solar <= 170
 work: 9 depot + 2.5 fleet + 6 lab + 8 plant + 7.5 portal + 2 roof + 4 shop + 3 solar <= 26
Binaries
 depot fleet lab plant portal roof shop solar
End
