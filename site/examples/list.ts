// The gallery. Each example is a folder here, with its source in main.js and its picture in picture.jpg.

export interface Example {
  title: string;
  /** For the index. */
  summary: string;
  /** HTML for the top of its page. */
  introduction: string;
  /** Its page of docs/. */
  manual: string;
}

export const EXAMPLES: Record<string, Example> = {
  slice: {
    title: "A slice through E8",
    summary: "Move a plane through cells in eight dimensions.",
    introduction:
      "Each pixel is a vector on a plane, coloured by its nearest lattice point. As the plane moves, cells swell and vanish.",
    manual: "nearest",
  },
  rounding: {
    title: "Which lattice rounds best?",
    summary: "Measure every Coxeter lattice up to 24 dimensions.",
    introduction: `A lattice's normalised second moment is the mean squared error of rounding to it, for each dimension and with cells of volume 1.
      Less is better. <a href="https://docslib.org/doc/3439169/voronoi-regions-of-lattices-second-moments-of-polytopes-and-quantization">Conway and Sloane</a> give 0.0717 for E8.`,
    manual: "experiments",
  },
  hexagons: {
    title: "A million points in hexagons",
    summary: "Drag the radius, and they are binned again.",
    introduction: "Each move of the slider bins all the points again, in one call.",
    manual: "binning",
  },
  crystals: {
    title: "Crystals",
    summary: "Turn the cells of BCC and FCC, and thin a point cloud.",
    introduction:
      "On the left is the space around one atom of iron (BCC) or copper (FCC). On the right, a ring of points is thinned to one in each such cell. Drag to turn both.",
    manual: "binning",
  },
  smoothing: {
    title: "Smoothing a picture",
    summary: "Take out the noise, and keep the edges.",
    introduction:
      "Each pixel becomes the mean of those that are near it in both place and colour. A picture that you open stays in your browser.",
    manual: "filtering",
  },
  channel: {
    title: "A noisy channel",
    summary: "Send a message with E8, and without.",
    introduction:
      "The same message meets the same noise twice, at the same rate and power. Each × is a character that arrived wrong.",
    manual: "codes",
  },
  words: {
    title: "Similar words",
    summary: "Search word vectors at 2 bits a number.",
    introduction: `Each word is a vector of 100 numbers, kept as points of E8. The vectors are <a href="https://nlp.stanford.edu/projects/glove/">GloVe</a>, by Pennington, Socher and Manning (PDDL).`,
    manual: "search",
  },
  compress: {
    title: "Compress a vector",
    summary: "The same bits, with less error.",
    introduction:
      "Round blocks of numbers to a lattice, rather than one at a time. Its cells are rounder than cubes, so the same bits leave less error.",
    manual: "search",
  },
  beat: {
    title: "Find a beat",
    summary: "Tap unevenly, and get the tempo.",
    introduction:
      "Tap a rhythm, unevenly, and leave some beats out. Numbering the taps is a nearest-point problem in A<sub><var>n</var></sub>*.",
    manual: "periods",
  },
};
