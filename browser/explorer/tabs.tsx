import type { KeyboardEvent, ReactElement } from "react";

interface Props<Tab> {
  readonly label: string;
  readonly tabs: readonly Tab[];
  readonly tab: Tab;
  readonly setTab: (tab: Tab) => void;
}

export function Tabs<Tab extends string>({ label, tabs, tab, setTab }: Props<Tab>): ReactElement {
  function onKey({ key, currentTarget }: KeyboardEvent): void {
    const step = key === "ArrowRight" ? 1 : key === "ArrowLeft" ? tabs.length - 1 : 0;
    if (step === 0) return;
    const place = (tabs.indexOf(tab) + step) % tabs.length;
    setTab(tabs[place] as Tab);
    (currentTarget.children[place] as HTMLElement).focus();
  }
  return (
    <div role="tablist" aria-label={label} onKeyDown={onKey}>
      {tabs.map((each) => (
        <button
          key={each}
          role="tab"
          aria-selected={each === tab}
          tabIndex={each === tab ? 0 : -1}
          onClick={() => setTab(each)}
        >
          {each}
        </button>
      ))}
    </div>
  );
}
