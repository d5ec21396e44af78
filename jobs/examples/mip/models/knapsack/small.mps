NAME          small
ROWS
 N  cost
 L  weight
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x0        cost               -50   weight              47
    x1        cost               -89   weight              18
    x2        cost               -67   weight              48
    x3        cost               -80   weight              50
    x4        cost               -94   weight              14
    x5        cost               -97   weight              10
    x6        cost               -80   weight              26
    x7        cost               -90   weight              24
    x8        cost               -44   weight              55
    x9        cost               -80   weight              44
    MARKER    'MARKER'                 'INTEND'
RHS
    rhs       weight             140
BOUNDS
 BV bound     x0
 BV bound     x1
 BV bound     x2
 BV bound     x3
 BV bound     x4
 BV bound     x5
 BV bound     x6
 BV bound     x7
 BV bound     x8
 BV bound     x9
ENDATA
