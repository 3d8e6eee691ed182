\ A brewery's depot needs bottles of three beers. Pallets come in fixed mixes, each at its price.
Minimize
 price: 410 pale + 455 stout + 380 lager + 432 party + 418 tasting + 396 summer + 447 winter
Subject To
 pale_bottles:  48 pale + 18 party + 16 tasting + 20 summer + 10 winter >= 2150
 stout_bottles: 45 stout + 12 party + 16 tasting + 32 winter >= 1370
 lager_bottles: 54 lager + 24 party + 16 tasting + 33 summer + 7 winter >= 2980
General
 pale stout lager party tasting summer winter
End
