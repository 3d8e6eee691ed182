\ A haulier replaces its fleet. Costs are in thousands a year, and emissions in tonnes.
Minimize
 cost: 31 diesel_van + 38 electric_van + 74 diesel_truck + 86 gas_truck + 103 electric_truck + 45 chargers
Subject To
 emissions: 14 diesel_van + 3 electric_van + 41 diesel_truck + 30 gas_truck + 9 electric_truck <= 1000
 drivers: diesel_van + electric_van + diesel_truck + gas_truck + electric_truck <= 14
 pallets: 4 diesel_van + 3 electric_van + 12 diesel_truck + 11 gas_truck + 10 electric_truck >= 90
 old_town: diesel_van + electric_van >= 3
 long_routes: diesel_truck + gas_truck >= 2
 charging: electric_van + 2 electric_truck - 6 chargers <= 0
Generals
 diesel_van electric_van diesel_truck gas_truck electric_truck chargers
End
