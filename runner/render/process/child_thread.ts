// The web worker that looks after one child on Windows. start_child.ts says why.
import { messageOf } from "../../base/errors.ts";
import { type Launch, type ProcessTree, startTree, type Streams } from "./tree.ts";

export type ToThread =
  | { kind: "start"; launch: Launch; stdin: Streams["stdin"] }
  | { kind: "write"; text: string }
  | { kind: "stop" | "kill" };

export type FromThread =
  | { kind: "stdout"; text: string }
  | { kind: "stderr"; text: string }
  | { kind: "ended"; status: Deno.CommandStatus }
  | { kind: "failed"; message: string };

const parent = self as unknown as Pick<Worker, "postMessage" | "onmessage">;
const send = (message: FromThread): void => parent.postMessage(message);
let tree: ProcessTree | undefined;

async function run(launch: Launch, stdin: Streams["stdin"]): Promise<void> {
  try {
    tree = startTree(launch, {
      stdin,
      onStdout: (text) => send({ kind: "stdout", text }),
      onStderr: (text) => send({ kind: "stderr", text }),
    });
    send({ kind: "ended", status: await tree.ended });
  } catch (error) {
    send({ kind: "failed", message: messageOf(error) });
  }
}

parent.onmessage = ({ data }: MessageEvent<ToThread>) => {
  if (data.kind === "start") run(data.launch, data.stdin);
  else if (data.kind === "write") tree?.write(data.text);
  else tree?.[data.kind]();
};
