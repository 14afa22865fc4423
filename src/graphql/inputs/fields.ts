import "reflect-metadata";
import { IsOptional, ValidateNested } from "class-validator";
import { Field } from "type-graphql";

type TypeThunk = Parameters<typeof Field>[0] & (() => unknown);

function all(...decorators: PropertyDecorator[]): PropertyDecorator {
  return (target, key) => decorators.forEach((decorate) => decorate(target, key));
}

/** A field that must be given, unless it has a default. */
export function Given(type: TypeThunk, description: string, defaultValue?: unknown): PropertyDecorator {
  return Field(type, { description, defaultValue });
}

/** A field that may be left out or null, and whose other rules then do not apply. */
export function Optional(type: TypeThunk, description: string): PropertyDecorator {
  return all(Field(type, { description, nullable: true }), IsOptional());
}

export const Nested = ValidateNested;
