NAME          SEED
OBJSENSE
    MAX
ROWS
 N  COST
 L  ROW 1
 G  NEED
 E  TIE
COLUMNS
    M         'MARKER'                 'INTORG'
    X 1       COST                1.   ROW 1               2.
              NEED                3.   $ remark
    M         'MARKER'                 'INTEND'
    Y         COST               -4.   TIE                 5.
RHS
              ROW 1               6.   COST                9.
RANGES
    RNG       TIE                -2.
BOUNDS
 UP BND       X 1                -1.
 FR BND       Y
ENDATA
