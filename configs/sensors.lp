\ Where to put leak sensors so that each of nine water mains is watched. The figures are invented.
Minimize
 cost: 4 mill + 5 school + 7 market + 8 bridge + 12 station + 13 harbour + 19 tower + 21 works
Subject To
 north: mill + school + tower >= 1
 east: school + market + works >= 1
 south: bridge + harbour + works >= 1
 west: mill + station + tower >= 1
 centre: market + bridge + station >= 1
 quay: harbour + works >= 1
 hill: school + tower >= 1
 park: market + station + harbour >= 1
 ring: mill + bridge + tower + works >= 1
Binaries
 mill school market bridge station harbour tower works
End
