import "reflect-metadata";
import { Field } from "type-graphql";

type TypeThunk = Parameters<typeof Field>[0] & (() => unknown);
type Decorator = ReturnType<typeof Field>;

export type Eventually<T> = T | Promise<T>;

export function Always(type: TypeThunk, description: string): Decorator {
  return Field(type, { description });
}

export function Nullable(type: TypeThunk, description: string): Decorator {
  return Field(type, { description, nullable: true });
}

export function NullableItems(type: TypeThunk, description: string): Decorator {
  return Field(type, { description, nullable: "items" });
}
