import { quote } from "../errors/did-you-mean.js";
import type { Gateway } from "../gateway/gateway.js";
import { printWarning } from "./terminal.js";

/** Reads the catalog again on SIGHUP, and every so many seconds if given. Returns how to stop. */
export function keepRefreshing(gateway: Gateway, seconds?: number): () => void {
  let isStopped = false;
  let timer: NodeJS.Timeout | undefined;
  const refresh = (): Promise<void> =>
    gateway.refresh().catch(({ message }: Error) => {
      if (!isStopped) printWarning(`The catalog stays as it was. ${message}`);
    });
  const schedule = (): void => {
    if (seconds && !isStopped) timer = setTimeout(() => void refresh().then(schedule), seconds * 1000);
  };
  const onSignal = (): void => void refresh();
  let served = gateway.catalog;
  const stopListening = gateway.onRefresh(() => {
    const gone = served.collections.filter(({ name }) => !gateway.catalog.get(name));
    if (gone.length > 0) printWarning(`The catalog no longer has ${gone.map(({ name }) => quote(name)).join(", ")}.`);
    served = gateway.catalog;
  });
  process.on("SIGHUP", onSignal);
  schedule();
  return () => {
    isStopped = true;
    clearTimeout(timer);
    stopListening();
    process.off("SIGHUP", onSignal);
  };
}
