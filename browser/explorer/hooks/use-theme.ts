import { useLayoutEffect, useState, useSyncExternalStore } from "react";

const system = matchMedia("(prefers-color-scheme: dark)");

function watchSystem(listener: () => void): () => void {
  system.addEventListener("change", listener);
  return () => system.removeEventListener("change", listener);
}

const KEY = "pattern-explorer:theme";

// A browser may forbid storage. The choice then lasts until the page is left.
function remembered(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

function remember(theme: string): string {
  try {
    localStorage.setItem(KEY, theme);
    return theme;
  } catch {
    return theme;
  }
}

/** The system's choice, until the user makes one. */
export function useTheme(): { isDark: boolean; toggle: () => void } {
  const [chosen, choose] = useState(remembered);
  const preferred = useSyncExternalStore(watchSystem, () => system.matches);
  const isDark = chosen ? chosen === "dark" : preferred;
  useLayoutEffect(() => void (document.documentElement.dataset.theme = isDark ? "dark" : "light"), [isDark]);
  return { isDark, toggle: () => choose(remember(isDark ? "light" : "dark")) };
}
