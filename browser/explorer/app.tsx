import type { ReactElement } from "react";
import { Failure, Notice } from "./controls.js";
import { useAccess } from "./hooks/use-access.js";
import { useTheme } from "./hooks/use-theme.js";
import type { Settings } from "./server/api.js";
import { Header } from "./shell/header.js";
import { Workspace } from "./shell/workspace.js";

/** All that a caller was shown lives in the workspace, and ends with it. The drawing comes back from the address. */
export function App({ settings }: { settings: Settings }): ReactElement {
  const theme = useTheme();
  const access = useAccess(settings.typePrefix);
  const { api, map, error, token, setToken } = access;

  return (
    <>
      <Header access={access} theme={theme} />
      {map ? (
        <Workspace api={api} map={map} isDemo={settings.isDemo} isDark={theme.isDark} />
      ) : error ? (
        <Failure error={error} retry={() => setToken(token)} />
      ) : (
        <Notice title="Reading the graph…" />
      )}
    </>
  );
}
