// The protocol's life cycle, which the library leaves to each server: nothing is served before `initialize`, or after
// `shutdown`.

import { type Connection, createConnection, ErrorCodes, Message, ResponseError } from "vscode-languageserver/node.js";

/** A request that is out of turn is handed on under this name, so that the library writes its answer. */
const OUT_OF_TURN = "mlfst/outOfTurn";

/** A connection on standard input and output. */
export function connect(): Connection {
  let stage: "new" | "running" | "shut down" = "new";
  const faultOf = (method: string): { code: number; message: string } | undefined => {
    if (stage === "shut down") return { code: ErrorCodes.InvalidRequest, message: "the server has been shut down" };
    if (stage === "new" && method !== "initialize")
      return { code: ErrorCodes.ServerNotInitialized, message: "the first request must be initialize" };
    if (stage === "running" && method === "initialize")
      return { code: ErrorCodes.InvalidRequest, message: "initialize may be sent only once" };
    return undefined;
  };
  const handleMessage = (message: Message, next: (message: Message) => void): void => {
    if (Message.isNotification(message) && stage !== "running" && message.method !== "exit") return;
    if (!Message.isRequest(message)) return next(message);
    const fault = faultOf(message.method);
    if (fault) return next({ ...message, method: OUT_OF_TURN, params: fault } as Message);
    stage = message.method === "shutdown" ? "shut down" : "running";
    next(message);
  };

  const connection = createConnection(process.stdin, process.stdout, { messageStrategy: { handleMessage } });
  connection.onRequest(OUT_OF_TURN, ({ code, message }) => new ResponseError(code, message));
  return connection;
}
