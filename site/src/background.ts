// The page's side of worker.ts.
import type { Jobs, Reply } from "./jobs.js";

/** A failed job, with the line of the user's text if that is the cause. */
export class JobError extends Error {
  constructor(
    message: string,
    readonly line: number | undefined,
  ) {
    super(message);
  }
}

/** Runs one job at a time in a Web Worker. A job that is stopped or replaced never settles. */
export class Background {
  #worker: Worker | undefined;
  #busy = false;

  run<Name extends keyof Jobs>(name: Name, ...args: Parameters<Jobs[Name]>): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    this.stop();
    this.#worker ??= new Worker(new URL("./worker.ts", import.meta.url));
    const worker = this.#worker;
    this.#busy = true;
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
        this.#busy = false;
        if ("error" in data) reject(new JobError(data.error.message, data.error.line));
        else resolve(data.result as Awaited<ReturnType<Jobs[Name]>>);
      };
      worker.onerror = (): void => reject(new JobError("the background worker could not run", undefined));
      worker.postMessage({ name, args });
    });
  }

  /** Ends the job that is running, if any. */
  stop(): void {
    if (this.#busy) this.close();
  }

  /** Ends the Web Worker, so that the next job has a new one. */
  close(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#busy = false;
  }
}
