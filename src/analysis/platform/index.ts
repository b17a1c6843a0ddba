export {
  hasTypeScript,
  isBefore,
  isShadowed,
  libHasGlobal,
  libHasMethod,
  spelledForCompiler,
} from "./compiler";
export { holdsLastUse, needsWrittenType } from "./options";
export { dependencyOf, runtimeLacking } from "./package";
export { canIterateAnything, canUseNullishSyntax, type Syntax, syntaxLacking } from "./syntax";
