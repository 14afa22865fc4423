import { useEffect, useState } from "react";

export function useSize(element: HTMLElement | null): { width: number; height: number } | undefined {
  const [size, setSize] = useState<DOMRect>();
  useEffect(() => {
    if (!element) return;
    // With its scroll bars, so that their coming and going changes nothing.
    const observer = new ResizeObserver(() => setSize(element.getBoundingClientRect()));
    observer.observe(element, { box: "border-box" });
    return () => observer.disconnect();
  }, [element]);
  return size;
}
