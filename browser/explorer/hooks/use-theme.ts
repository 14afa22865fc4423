import { useLayoutEffect, useState, useSyncExternalStore } from "react";

const system = matchMedia("(prefers-color-scheme: dark)");

function watchSystem(listener: () => void): () => void {
  system.addEventListener("change", listener);
  return () => system.removeEventListener("change", listener);
}

/** The system's choice, until the user makes one. */
export function useTheme(): { isDark: boolean; toggle: () => void } {
  const [chosen, choose] = useState<boolean>();
  const preferred = useSyncExternalStore(watchSystem, () => system.matches);
  const isDark = chosen ?? preferred;
  useLayoutEffect(() => void (document.documentElement.dataset.theme = isDark ? "dark" : "light"), [isDark]);
  return { isDark, toggle: () => choose(!isDark) };
}
