// Runs the filter. The pictures stay in JavaScript, and pass through the module a row at a time.
import { finiteUpTo, invalidValue, type NumericArray } from "../arrays.js";
import { describeLimit, invalidArgument, LatticeError } from "../errors.js";
import { MAX_GUIDE_SPREAD, MAX_PICTURE_VALUE } from "../limits.js";
import type { Bytes, Floats } from "../wasm/addresses.js";
import { BILATERAL_ROWS, BILATERAL_STEP, Status } from "../wasm/exports.js";
import type { Memory } from "../wasm/memory.js";
import { bilateralModule } from "../wasm/modules.js";
import { randomSeed } from "../wasm/seed.js";
import { BYTES, type CheckedPicture } from "./picture.js";

export interface Job {
  image: CheckedPicture;
  /** The same object as `image` if there is none. */
  guide: CheckedPicture;
  sigmaSpace: number;
  sigmaColor: number;
}

const rowOf = (memory: Memory, address: Floats, { kind }: CheckedPicture, length: number): Uint8Array | Float64Array =>
  kind === BYTES ? memory.bytes(address as number as Bytes, length) : memory.floats(address, length);

function copyIn(memory: Memory, address: Floats, picture: CheckedPicture, at: number, length: number): void {
  if (length > 0) rowOf(memory, address, picture, length).set(picture.data.subarray(at, at + length));
}

function refusalOf(status: Status, index: number, isInImage: boolean, { image, guide }: Job): LatticeError {
  if (status === Status.tooMuchWork) {
    const advice = "raise sigmaColor, or lower sigmaSpace";
    return new LatticeError("TOO_LARGE", `too many different colours are within reach of a row; ${advice}`);
  }
  if (status !== Status.value)
    return invalidArgument(
      `sigmaColor is too small; the guide's values may spread over ${describeLimit(MAX_GUIDE_SPREAD)} times it`,
    );
  const rule = `${finiteUpTo(MAX_PICTURE_VALUE)} in size`;
  if (isInImage) return invalidValue(image.data, index, "image.data", `NaN for a hole, or ${rule}`);
  return invalidValue(guide.data, index, "guide.data", rule);
}

export function filterInto(result: NumericArray, job: Job): void {
  const { image, guide, sigmaSpace, sigmaColor } = job;
  const shapeOf = ({ width, height, channels, kind }: CheckedPicture) => [width, height, channels, kind] as const;
  bilateralModule.use(({ exports, memory }) => {
    const rowsAddress = memory.allocStruct(BILATERAL_ROWS);
    const stepAddress = memory.allocStruct(BILATERAL_STEP);
    memory.call(
      exports.newBilateral,
      rowsAddress,
      ...shapeOf(image),
      ...(guide === image ? ([0, 0, 0, 0] as const) : shapeOf(guide)),
      image.hasAlpha ? 1 : 0,
      sigmaSpace,
      sigmaColor,
      randomSeed(),
    );
    const address = memory.claimScratch();
    const rows = memory.readStruct(rowsAddress, BILATERAL_ROWS);
    let hasSentImage = false;
    for (;;) {
      const status = memory.call(exports.nextBilateralStep, stepAddress, address);
      if (status !== Status.none) throw refusalOf(status, memory.faultIndex, hasSentImage, job);
      const step = memory.readStruct(stepAddress, BILATERAL_STEP);
      if (step.resultLength > 0) result.set(rowOf(memory, rows.result, image, step.resultLength), step.resultAt);
      if (step.isLast) return;
      copyIn(memory, rows.image, image, step.imageAt, step.imageLength);
      copyIn(memory, rows.guide, guide, step.guideAt, step.guideLength);
      hasSentImage = step.imageLength > 0;
    }
  });
}
