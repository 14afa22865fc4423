import { Answer } from "../execution/answer.js";
import type { Notes } from "../language/graph-data/notes.js";
import { relocatedWarning } from "../language/graph-data/relocate.js";
import type { Warning } from "../language/validation-context.js";

/** This answer is to a pattern that was translated from `graphData`. Its warnings name places in what was sent. */
export class TranslatedAnswer extends Answer {
  constructor(
    private readonly notes: Notes,
    ...answer: ConstructorParameters<typeof Answer>
  ) {
    super(...answer);
  }

  override async warnings(): Promise<readonly Warning[]> {
    const later = await super.warnings();
    return [...this.notes.warnings, ...later.map((warning) => relocatedWarning(warning, this.notes))];
  }
}
