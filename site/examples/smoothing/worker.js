import { bilateralFilter } from "coxeter-lattice";

addEventListener("message", ({ data: { image, options } }) => {
  try {
    const result = bilateralFilter(image, options);
    postMessage(result, { transfer: [result.data.buffer] });
  } catch (error) {
    postMessage(error);
  }
});
