export { hasTypeScript, isShadowed, libHasGlobal, libHasMethod } from "./compiler";
export { dependencyOf, runtimeLacking } from "./package";
export { canIterateAnything, canUseNullishSyntax, type Syntax, syntaxLacking } from "./syntax";
