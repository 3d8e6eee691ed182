\ A tonne of feed from six ingredients, by shares. Its vertices are the basic recipes.
Minimize
 cost: 210 maize + 190 barley + 420 soy + 300 peas + 140 bran + 1250 fish
Subject To
 whole:   maize + barley + soy + peas + bran + fish = 1
 protein: 9 maize + 11 barley + 44 soy + 22 peas + 15 bran + 65 fish >= 18
 fibre:   2 maize + 5 barley + 7 soy + 6 peas + 10 bran + fish <= 6
 energy:  14 maize + 12.5 barley + 10 soy + 11 peas + 7.5 bran + 13 fish >= 12
Bounds
 fish <= 0.05
End
