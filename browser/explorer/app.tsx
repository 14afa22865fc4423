import { type ReactElement, useMemo, useState } from "react";
import { Failure, Notice } from "./controls.js";
import { useRequest } from "./hooks/use-request.js";
import { useTheme } from "./hooks/use-theme.js";
import { Api, type Settings } from "./server/api.js";
import { fetchMap, type GraphMap } from "./server/graph-map.js";
import { Header } from "./shell/header.js";
import { Workspace } from "./shell/workspace.js";

/** The token is held in memory only: it is in no link and no storage. */
export function App({ settings }: { settings: Settings }): ReactElement {
  const [token, setToken] = useState("");
  const [attempt, setAttempt] = useState(0);
  const theme = useTheme();
  const api = useMemo(() => new Api(settings.typePrefix, token), [settings, token]);
  const { value, error } = useRequest((signal) => fetchMap(api, signal), [api, attempt]);
  // A token that is refused must not cost the user the drawing.
  const [map, setMap] = useState<GraphMap>();
  if (value && value !== map) setMap(value);

  return (
    <>
      <Header token={token} onToken={setToken} theme={theme} />
      {map ? (
        <Workspace api={api} map={map} isDemo={settings.isDemo} isDark={theme.isDark} />
      ) : error ? (
        <Failure error={error} retry={() => setAttempt(attempt + 1)} />
      ) : (
        <Notice title="Reading the graph…" />
      )}
    </>
  );
}
