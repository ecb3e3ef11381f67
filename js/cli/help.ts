export const HELP = `Adds the nearest lattice point to each row of a table, or sums up the rows of each bin.

Usage: coxeter-lattice [FILE] --lattice NAME [options]
       coxeter-lattice [FILE] --hexagons RADIUS [options]

FILE is CSV or other text, or a .npy array, and may be gzip. Without one, or with -, it is standard input.

The lattice:
  --lattice NAME      E8, E7, E7*, BCC, FCC, or a name like A2, A5* or A11/4
  --n N --m M         or its dimension, and a divisor of N+1
  --coordinates KIND  embedded (n+1 numbers a row, the default), intrinsic or helmert (n numbers)
  --scale NUMBER      multiplies the lattice
  --hexagons R        in place of all those: hexagons of this radius. RX,RY gives each axis its own.
  --algo NAME         every algorithm gives the same answer; auto is the fastest

Reading text:
  --columns LIST      the coordinates' names or positions, such as x,y or 2-9
  --header BOOLEAN    whether the first row is a header
  --skip COUNT        lines to pass over at the top
  --comments BOOLEAN  whether every line that starts with #, % or // is skipped, or none
  --charset NAME      the encoding if it is not UTF-8, such as windows-1252 or shift_jis
  --delimiter SIGN    what is between the cells, such as tab, space, semicolon or |
  --decimal MARK      the decimal mark: point or comma

The answer:
  --append LIST       any of point, coefficients, distance, bin. For text the default is point.
                      For a .npy file the default is another .npy file.
  --summary LIST      or a row for each bin: count, and mean:, sum:, min: or max: with a column
  --guard BOOLEAN     false leaves alone the cells that a spreadsheet would run as formulas
  -o, --output FILE   in place of standard output. A refusal leaves it as it was.

  -h, --help
  -v, --version

Notices and errors go to standard error. The status is 1 for a refusal, and 2 for a bad flag.

Examples:
  coxeter-lattice towns.csv --hexagons 0.5 --columns lon,lat --summary count,mean:lat
  coxeter-lattice vectors.npy --lattice E8 --coordinates intrinsic --output nearest.npy
  printf '5.4,5.3,4.3\\n' | coxeter-lattice --lattice A2
`;
