const EXAMPLE = "example";

export function writeAddress(fragment: string, isExample: boolean): void {
  history.replaceState(isExample ? EXAMPLE : null, "", fragment);
}

/** An example suits one role, so a page that is loaded again does not take it for the user's own question. */
export const isExampleInAddress = (): boolean => history.state === EXAMPLE;
