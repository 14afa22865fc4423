import { range } from "../../scripts/support/numbers.mjs";

export const middle = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function milliseconds(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Each rival's median figure. They take turns, in an order that rotates, and the first rounds only warm up. */
export async function sideBySide(rivals, { rounds, warmUp = Math.ceil(rounds / 2), measure = milliseconds }) {
  const names = Object.keys(rivals);
  const figures = new Map(names.map((name) => [name, []]));
  for (const round of range(warmUp + rounds)) {
    for (const turn of range(names.length)) {
      const name = names[(round + turn) % names.length];
      const figure = await measure(rivals[name]);
      if (round >= warmUp) figures.get(name).push(figure);
    }
  }
  return Object.fromEntries(names.map((name) => [name, middle(figures.get(name))]));
}

/** Sends so many requests in all, from so many clients at once. */
export async function flood(clients, requests, send) {
  let sent = 0;
  await Promise.all(
    range(clients).map(async () => {
      while (sent < requests) await send(sent++);
    }),
  );
}
