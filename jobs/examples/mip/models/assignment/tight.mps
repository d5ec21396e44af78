NAME          tight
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
    x00       cost                22   job0                 1
    x00       load0               15
    x01       cost                23   job0                 1
    x01       load1               18
    x10       cost                 6   job1                 1
    x10       load0               12
    x11       cost                23   job1                 1
    x11       load1               14
    x20       cost                28   job2                 1
    x20       load0               19
    x21       cost                11   job2                 1
    x21       load1                9
    x30       cost                18   job3                 1
    x30       load0               13
    x31       cost                29   job3                 1
    x31       load1               18
    MARKER    'MARKER'                 'INTEND'
RHS
    rhs       job0                 1
    rhs       job1                 1
    rhs       job2                 1
    rhs       job3                 1
    rhs       load0               17
    rhs       load1               17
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
