NAME          large
ROWS
 N  cost
 L  weight
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x0        cost               -90   weight              40
    x1        cost               -70   weight              50
    x2        cost               -39   weight              24
    x3        cost               -39   weight              43
    x4        cost               -69   weight              57
    x5        cost               -21   weight              52
    x6        cost               -28   weight              20
    x7        cost               -95   weight              12
    x8        cost               -58   weight              59
    x9        cost               -23   weight              27
    x10       cost               -80   weight              48
    x11       cost               -69   weight              55
    x12       cost               -74   weight              35
    x13       cost               -93   weight              38
    x14       cost               -37   weight              33
    x15       cost               -32   weight              12
    MARKER    'MARKER'                 'INTEND'
RHS
    rhs       weight             224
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
 BV bound     x10
 BV bound     x11
 BV bound     x12
 BV bound     x13
 BV bound     x14
 BV bound     x15
ENDATA
