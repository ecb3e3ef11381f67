// Runs tasks in the Web Worker of worker.ts, so that the page stays responsive.
import type { Reply, Tasks } from "./tasks.js";

/** Runs one task at a time in a Web Worker. A task that is stopped or replaced never settles. */
export class Background {
  #worker: Worker | undefined;
  #busy = false;

  run<Name extends keyof Tasks>(
    name: Name,
    ...args: Parameters<Tasks[Name]>
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    this.stop();
    this.#worker ??= new Worker(new URL("./worker.ts", import.meta.url));
    const worker = this.#worker;
    this.#busy = true;
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
        this.#busy = false;
        if ("error" in data) reject(new Error(data.error));
        else resolve(data.result as Awaited<ReturnType<Tasks[Name]>>);
      };
      worker.onerror = (): void => {
        // The next task loads the script afresh.
        this.close();
        reject(new Error("the background worker could not be loaded; check your connection, and try again"));
      };
      worker.postMessage({ name, args });
    });
  }

  /** Ends the task that is running, if any. */
  stop(): void {
    if (this.#busy) this.close();
  }

  /** Ends the Web Worker, so that the next task has a new one. */
  close(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#busy = false;
  }
}
