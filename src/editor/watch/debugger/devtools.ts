import { once } from "node:events";
import type * as vscode from "vscode";
import WebSocket from "ws";

const LOOPBACK = ["127.0.0.1", "::1", "localhost"];

interface Incoming {
  readonly id?: number;
  readonly result?: unknown;
  readonly error?: { readonly message: string };
  readonly method?: string;
  readonly params?: unknown;
}

/** The DevTools protocol, by way of the debugger's own connection to a target. */
export class DevTools {
  private readonly pending = new Map<number, (answer: Incoming) => void>();
  private readonly listeners = new Map<string, (params: never) => void>();
  private lastId = 0;

  private constructor(private readonly socket: WebSocket) {
    socket.on("message", (data) => {
      const incoming = JSON.parse(String(data)) as Incoming;
      if (incoming.id === undefined) this.listeners.get(incoming.method ?? "")?.(incoming.params as never);
      else this.pending.get(incoming.id)?.(incoming);
    });
    socket.on("error", () => socket.terminate());
    socket.on("close", () =>
      this.pending.forEach((settle) => settle({ error: { message: "The target has ended." } })),
    );
  }

  static async open(session: vscode.DebugSession): Promise<DevTools> {
    const proxy = (await session.customRequest("requestCDPProxy")) as {
      host: string;
      port: number;
      path: string;
    };
    if (!LOOPBACK.includes(proxy.host))
      throw new Error(`The debugger listens on ${proxy.host}, not on loopback.`);
    const host = proxy.host.includes(":") ? `[${proxy.host}]` : proxy.host;
    const socket = new WebSocket(`ws://${host}:${proxy.port}${proxy.path}`, { perMessageDeflate: false });
    await once(socket, "open");
    return new DevTools(socket);
  }

  send<Result>(method: string, params: object = {}): Promise<Result> {
    const id = ++this.lastId;
    return new Promise((resolve, reject) => {
      const settle = ({ result, error }: Incoming) => {
        this.pending.delete(id);
        if (error) reject(new Error(`${method}: ${error.message}`));
        else resolve(result as Result);
      };
      this.pending.set(id, settle);
      this.socket.send(JSON.stringify({ id, method, params }), (error) => error && settle({ error }));
    });
  }

  async on<Params>(event: string, listener: (params: Params) => void): Promise<void> {
    this.listeners.set(event, listener);
    await this.send("JsDebug.subscribe", { events: [event] });
  }

  close(): void {
    this.socket.close();
  }
}
