import { quote } from "../../errors/did-you-mean.js";
import { GatewayError } from "../../errors/gateway-error.js";
import type { RequestParameters } from "./read-request.js";

export interface SavedPattern {
  /** The query holds the operation alone, with the fragments that it needs. */
  readonly query: string;
  /** This is the whole text of the operation's file, trimmed. */
  readonly fileText: string;
}

export class SavedPatterns {
  constructor(
    private readonly byName: ReadonlyMap<string, SavedPattern>,
    private readonly isOnlySaved: boolean,
  ) {}

  /** Returns the saved text to run for a request, or undefined if the request runs as it is. */
  queryFor({ query, operationName }: RequestParameters): string | undefined {
    if (!this.isOnlySaved && (query !== undefined || operationName === undefined)) return undefined;
    const named = operationName === undefined ? undefined : this.byName.get(operationName);
    if (query === undefined && named) return named.query;
    if (!this.isOnlySaved)
      throw new GatewayError("BAD_USER_INPUT", `No saved pattern is named ${quote(operationName)}.`);

    const text = query?.trim();
    const candidates = operationName === undefined ? [...this.byName.values()] : [named];
    const [same, another] = candidates.filter((each) => each && (each.fileText === text || each.query === text));
    if (same && !another) return same.query;
    throw new GatewayError(
      "FORBIDDEN",
      'This gateway runs only saved patterns (--only-saved). Send the name of one as "operationName", with no "query".',
    );
  }
}
