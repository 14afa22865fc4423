import { type FormEvent, type ReactElement, useRef } from "react";
import { CopyButton } from "../controls.js";
import type { Access, TokenState } from "../hooks/use-access.js";
import { MODES, type Text } from "../hooks/use-text.js";
import { Tabs } from "../tabs.js";

interface Props {
  readonly access: Access;
  readonly text: Text;
  readonly theme: { readonly isDark: boolean; readonly toggle: () => void };
}

const TOKEN_LABELS: Record<TokenState, string> = {
  none: "Token",
  unchecked: "Token",
  accepted: "Token ✓",
  refused: "Token refused",
};

export function Header({ access: { token, tokenState, setToken }, theme, text }: Props): ReactElement {
  const dialog = useRef<HTMLDialogElement>(null);
  const field = useRef<HTMLInputElement>(null);
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    setToken(field.current?.value.trim().replace(/^Bearer\s+/i, "") ?? "");
    dialog.current?.close();
  };
  const remove = (): void => {
    setToken("");
    dialog.current?.close();
  };
  return (
    <header className="top">
      <svg viewBox="0 0 24 24" width="22" height="22" aria-hidden="true">
        <path d="M5 17 12 6l7 11" fill="none" stroke="currentColor" strokeWidth="1.5" />
        <circle cx="5" cy="17" r="3.5" fill="#4f7fe0" />
        <circle cx="12" cy="6" r="3.5" fill="#e08a3c" />
        <circle cx="19" cy="17" r="3.5" fill="#2fa38a" />
      </svg>
      <h1>Pattern explorer</h1>
      <Tabs label="Way of asking" tabs={MODES} tab={text.mode} setTab={text.setMode} />
      <a href="graphiql">GraphiQL</a>
      <button className="quiet" onClick={theme.toggle}>
        {theme.isDark ? "Light" : "Dark"} theme
      </button>
      <button className="quiet" onClick={() => dialog.current?.showModal()}>
        {TOKEN_LABELS[tokenState]}
      </button>
      <CopyButton text={() => location.href}>Copy link</CopyButton>
      <dialog ref={dialog} aria-label="Token">
        <form onSubmit={submit}>
          <label>
            <strong>Bearer token</strong>
            <input key={token} ref={field} type="password" autoComplete="off" pattern="[ -~]*" defaultValue={token} />
          </label>
          <p className="hint">It goes with each request until you leave this page. It is never part of a link.</p>
          <div className="row">
            {token && (
              <button type="button" onClick={remove}>
                Remove token
              </button>
            )}
            <button type="button" onClick={() => dialog.current?.close()}>
              Cancel
            </button>
            <button className="primary">Use token</button>
          </div>
        </form>
      </dialog>
    </header>
  );
}
