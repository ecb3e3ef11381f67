// The permutohedral filter, beside the same method in plain JavaScript.
import { PermutohedralFilter } from "coxeter-lattice";
import { uniform } from "./inputs.js";
import { permutohedral } from "./jobs.mjs";
import { figure, header, heading, row } from "./report.js";
import { accuracyOf, drawScene, positionsOf } from "./scene.js";
import { timeInterleaved } from "./timing.js";

const SIDE = 512;
const MASK_CHANNELS = 21;
const TIMING_MS = 3000;

const sigmasOf = (space: number, colour: number): number[] => [space, space, colour, colour, colour];

function againstPlain(): void {
  header("σ, pixels and levels", "step", "`permutohedral`, ms", "ours, ms", "times as fast", "accuracy, dB");
  const rgb = drawScene(SIDE, SIDE);
  const positions = positionsOf(rgb, SIDE);
  const colours = Float32Array.from(rgb);
  const mask = Float32Array.from(uniform(SIDE * SIDE * MASK_CHANNELS, 1));
  for (const [space, colour] of [
    [8, 32],
    [4, 16],
    [2, 4],
  ] as const) {
    const sigmas = sigmasOf(space, colour);
    const scaled = positions.map((v, i) => v / (sigmas[i % 5] as number));
    const theirs = permutohedral(scaled, 5);
    const ours = new PermutohedralFilter(positions, sigmas);
    const compare = (step: string, ways: (() => void)[], accuracy = ""): void => {
      const [slow = 0, fast = 0] = timeInterleaved(ways, TIMING_MS);
      row(`${space}, ${colour}`, step, figure(slow), figure(fast), (slow / fast).toFixed(1), accuracy);
    };
    compare("making", [() => permutohedral(scaled, 5), () => new PermutohedralFilter(positions, sigmas)]);
    const accuracies = [theirs(colours), ours.apply(colours)].map((result) => accuracyOf(result, positions, sigmas));
    const accuracy = accuracies.map((decibels) => decibels.toFixed(1)).join(" and ");
    compare("applying to RGB", [() => theirs(colours), () => ours.apply(colours)], accuracy);
    if (space === 8) compare(`applying to ${MASK_CHANNELS} channels`, [() => theirs(mask), () => ours.apply(mask)]);
  }
  console.log();
}

function growth(): void {
  header("megapixels", "making, ns a pixel", "applying, ns a pixel");
  for (const side of [500, 1000, 2000, 4000]) {
    const pixels = 0.75 * side * side;
    const rgb = drawScene(side, 0.75 * side);
    const positions = positionsOf(rgb, side);
    const make = (): PermutohedralFilter => new PermutohedralFilter(positions, sigmasOf(8, 32));
    const filter = make();
    const times = timeInterleaved([make, () => filter.apply(rgb)], TIMING_MS);
    row(figure(pixels / 1e6), ...times.map((ms) => figure((ms * 1e6) / pixels)));
  }
}

export function filtering(): void {
  heading("Filtering");
  againstPlain();
  growth();
}
