import { Worker } from "node:worker_threads";

/** Makes the extension's worker slow: it gets requests of one kind only once the returned function is called. */
export function holdBack(method: string) {
  const { postMessage } = Worker.prototype;
  const held: (() => void)[] = [];
  Worker.prototype.postMessage = function (request) {
    if (request?.method === method) held.push(() => postMessage.call(this, request));
    else postMessage.call(this, request);
  };
  return () => {
    Worker.prototype.postMessage = postMessage;
    held.forEach((send) => send());
    return held.length;
  };
}
