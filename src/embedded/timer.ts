const LONGEST_MILLISECONDS = 2 ** 31 - 1;

/** A timer that does not keep the process alive. Given more than it can count, Node's own would fire at once. */
export function startTimer(seconds: number, action: () => void): NodeJS.Timeout {
  return setTimeout(action, Math.min(seconds * 1000, LONGEST_MILLISECONDS)).unref();
}
