// Who may call /v1/. A deployed Worker is closed until its owner says otherwise, since they pay for its work.
import type { MiddlewareHandler } from "hono";
import { bearerAuth } from "hono/bearer-auth";
import { HTTPException } from "hono/http-exception";
import { discard } from "./body.js";
import { problem } from "./problem.js";

const NO_TOKEN =
  "this API is closed until its owner sets a token, with `npx --no-install wrangler secret put API_TOKEN --name coxeter-lattice`, " +
  "or opens it to everyone with the variable ALLOW_ANYONE=true";

/** Returns the refusal of a request that lacks the token. */
async function refusalOf(context: Parameters<MiddlewareHandler>[0]): Promise<Response | undefined> {
  const token = `${context.env?.API_TOKEN ?? ""}`.trim();
  if (token === "") return problem(403, "FORBIDDEN", NO_TOKEN);
  try {
    await bearerAuth({ token })(context, async () => {});
    return undefined;
  } catch (error) {
    if (!(error instanceof HTTPException)) throw error;
    const response = problem(401, "UNAUTHORIZED", "send this Worker's API_TOKEN, as Authorization: Bearer TOKEN");
    response.headers.set("www-authenticate", "Bearer");
    return response;
  }
}

export const checkAccess: MiddlewareHandler = async (context, next) => {
  const refusal = `${context.env?.ALLOW_ANYONE}` === "true" ? undefined : await refusalOf(context);
  if (!refusal) return next();
  await discard(context.req.raw.body);
  return refusal;
};
