const LONGEST = 300;

/** These match what a library's message quotes, and whatever looks like a login or a token. */
const MAYBE_SECRET = /".*"|".*|\b(Bearer|Basic) +\S+|\beyJ[\w.-]+|(?<=\/\/)[^/\s]+(?=@)/g;

/** Describes an unexpected error in one line. Its message could quote AQL, a stored value or a header. */
export function describeError(error: unknown): string {
  const [line = ""] = String(error).slice(0, LONGEST).split("\n", 1);
  return line.replace(MAYBE_SECRET, "…");
}

/** Returns the stack's frames without the message, which a stack begins with. */
export function framesOf(error: unknown): string[] | undefined {
  const { stack, message = "" } = (error ?? {}) as Partial<Error>;
  return stack?.replace(message, "").match(/(?<=^ +at ).*/gm) ?? undefined;
}
