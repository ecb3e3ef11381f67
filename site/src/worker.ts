// The Web Worker. All tasks share this one script, so that the package is downloaded only once for them.
import { type Reply, TASKS, type Tasks } from "./tasks.js";

addEventListener("message", async ({ data: { name, args } }: MessageEvent<{ name: keyof Tasks; args: unknown[] }>) => {
  let reply: Reply;
  try {
    reply = { result: await Reflect.apply(TASKS[name], undefined, args) };
  } catch (error) {
    reply = { error: (error as Error).message };
  }
  postMessage(reply);
});
