NAME          loose
ROWS
 N  cost
 E  job0
 E  job1
 E  job2
 E  job3
 L  load0
 L  load1
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x00       cost                14   job0                 1
    x00       load0               11
    x01       cost                17   job0                 1
    x01       load1               16
    x10       cost                27   job1                 1
    x10       load0               12
    x11       cost                13   job1                 1
    x11       load1               13
    x20       cost                19   job2                 1
    x20       load0               19
    x21       cost                12   job2                 1
    x21       load1               15
    x30       cost                18   job3                 1
    x30       load0               19
    x31       cost                19   job3                 1
    x31       load1               13
    MARKER    'MARKER'                 'INTEND'
RHS
    rhs       job0                 1
    rhs       job1                 1
    rhs       job2                 1
    rhs       job3                 1
    rhs       load0               60
    rhs       load1               60
BOUNDS
 BV bound     x00
 BV bound     x01
 BV bound     x10
 BV bound     x11
 BV bound     x20
 BV bound     x21
 BV bound     x30
 BV bound     x31
ENDATA
