NAME
ROWS
 N  cost
 L  row one
COLUMNS
    x y       row one   1.0
RHS
    RHS       row one   2.0
ENDATA
