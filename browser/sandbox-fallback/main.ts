// Runs first in Apollo's Sandbox page, and leaves for the bundled GraphiQL unless Sandbox comes to life.

/** A firewall that drops packets raises no error, and neither does a frame that fails. */
const PATIENCE_MS = 10_000;

function leave(): void {
  location.replace("graphiql");
}

const timer = setTimeout(leave, PATIENCE_MS);

// A failed load does not bubble, so it is caught on its way down.
addEventListener(
  "error",
  ({ target }) => {
    if (target instanceof HTMLScriptElement && target.src.includes(".apollographql.com/")) leave();
  },
  { capture: true },
);

// Sandbox's frame starts by asking this page for a handshake.
addEventListener("message", ({ origin }) => {
  if (origin.endsWith(".apollographql.com")) clearTimeout(timer);
});
