import "reflect-metadata";
import { Args, Mutation, Resolver, Root } from "type-graphql";
import { applyChanges } from "../changes/apply-changes.js";
import { readChanges } from "../changes/read-changes.js";
import { ChangesArgs } from "./inputs/change-inputs.js";
import { fieldProblems } from "./inputs/field-problems.js";
import type { RootValue } from "./query-resolver.js";
import { ChangeResult } from "./results/change-result.js";

@Resolver()
export class MutationResolver {
  @Mutation(() => ChangeResult, {
    nullable: true,
    description: "Upserts, annotates and removes: all of it, or nothing.",
  })
  async applyChanges(
    @Root() { session }: RootValue,
    @Args(() => ChangesArgs) args: ChangesArgs,
  ): Promise<ChangeResult> {
    session.budget.spend("searches", Math.max(1, args.changes.annotations.length));
    const reading = session.reading(fieldProblems(args));
    const changes = readChanges(args.changes, new Date(), reading);
    return new ChangeResult(session, await applyChanges(session, changes), reading.warnings);
  }
}
