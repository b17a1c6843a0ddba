import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { type Anatomy, anatomyOf } from "../../../analysis/functors/fields";
import type { Functor } from "../../../analysis/functors/functor";
import { type Users, usersOf } from "../../../analysis/functors/users";
import { identifiersNamed } from "../../../analysis/names/scope";
import { hasModifier } from "../../../analysis/syntax";
import { isJavaScript } from "../../../analysis/types";
import { unusedName } from "../../extraction/placing";

/** The class becomes a function that makes the closure, and each `instance.method(...)` a plain call. */
export interface ClosurePlan {
  readonly functor: Functor;
  readonly anatomy: Anatomy;
  readonly users: Users;
  readonly factory: string;
  readonly isExported: boolean;
  /** A type alias takes the class's name. */
  readonly needsAlias: boolean;
}

export function planClosure(context: FileContext, functor: Functor): ClosurePlan {
  const { file, program } = context;
  const { declaration, name } = functor;
  const users = usersOf(context, functor);
  const { usages } = users;
  const wishes = ["create", "make"].map((verb) => verb + name.text);
  const isFreeElsewhere = (wish: string): boolean =>
    usages.every((usage) => identifiersNamed(usage.file, wish).length === 0);
  const factory = unusedName(context, [...wishes.filter(isFreeElsewhere), `${wishes[0]}Closure`]);
  const isExported = hasModifier(declaration, ts.SyntaxKind.ExportKeyword);
  const needsAlias =
    !isJavaScript(file) &&
    (usages.some(
      ({ annotations, imports }) => annotations.length > 0 || imports.some(ts.isTypeOnlyImportDeclaration),
    ) ||
      (isExported && !!program.getCompilerOptions().isolatedDeclarations));
  return { functor, anatomy: anatomyOf(context, functor), users, factory, isExported, needsAlias };
}
