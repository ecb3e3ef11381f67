export const HELP = `Adds the nearest lattice point to each row of a table.

Usage: coxeter-lattice [FILE] --lattice NAME [options]

FILE is CSV or other text, or a .npy array. Without one, or with -, it is standard input.

The lattice:
  --lattice NAME      E8, E7, E7*, BCC, FCC, or a name like A2, A5* or A11/4
  --n N --m M         or its dimension, and a divisor of N+1
  --coordinates KIND  embedded (n+1 numbers a row, the default), intrinsic or helmert (n numbers)
  --scale NUMBER      multiplies the lattice
  --algo NAME         every algorithm gives the same answer; auto is the fastest

Reading text:
  --columns LIST      the coordinates' names or positions, such as x,y or 2-9
  --header BOOLEAN    whether a doubtful first row is a header
  --skip COUNT        lines to pass over at the top
  --comments BOOLEAN  false reads lines that start with #, % or // as rows
  --charset NAME      the encoding, such as windows-1251 or cp932

The answer:
  --append LIST       any of point, coefficients, distance, bin. For text the default is point.
                      Without it, a .npy file is answered by one.
  -o, --output FILE   in place of standard output. It is replaced only by a whole answer.

  -h, --help
  -v, --version

Notices and errors go to standard error. The status is 1 for a refusal, and 2 for a bad flag.

Examples:
  coxeter-lattice towns.csv --lattice A2 --coordinates helmert --scale 0.5 --columns lon,lat --append point,bin
  coxeter-lattice vectors.npy --lattice E8 --coordinates intrinsic --output nearest.npy
  printf '5.4,5.3,4.3\\n' | coxeter-lattice --lattice A2
`;
