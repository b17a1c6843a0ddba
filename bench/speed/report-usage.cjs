// Preloaded into a measured process: reports what all of its threads have used, on file descriptor 3.
/* eslint-disable @typescript-eslint/no-require-imports -- `--import` would start the slower module loader */
const { writeSync } = require("node:fs");
const { isMainThread } = require("node:worker_threads");

if (isMainThread) process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));
