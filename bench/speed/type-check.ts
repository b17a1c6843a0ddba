// The yardstick: what `tsc --noEmit` does in the current folder, with the compiler that the product bundles.
import { ts } from "ts-morph";
import { Compiler } from "../support/compiler";

console.log(`${ts.getPreEmitDiagnostics(new Compiler(process.cwd()).program()).length} errors`);
