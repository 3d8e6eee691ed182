NAME m
OBJSENSE
 MAX
ROWS
 N cost
 L a
 G b
 E c
COLUMNS
 M 'MARKER' 'INTORG'
 x cost 1 a 2
 M 'MARKER' 'INTEND'
 y b 1.5D1 c -1
 z a 1
RHS
 R a 4 cost 1
RANGES
 G c -2
BOUNDS
 BV B x
 SC B y 9
 MI B z
 UP B z 3
SOS
 S2 SOS s
 y 1
 z:2
INDICATORS
 IF b x 1
ENDATA
