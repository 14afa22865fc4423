import { GraphiQL } from "graphiql";
import "graphiql/style.css";
import type { ExecutionResult } from "graphql";
import { createRoot } from "react-dom/client";
import { pageSettings } from "../page-settings.js";
import "./page.css";
import { dropFalseMarks } from "./variable-marks.js";

interface Example {
  readonly document: string;
  readonly variables?: Record<string, unknown>;
}

async function send(request: object, options?: { headers?: Record<string, string> }): Promise<ExecutionResult> {
  const headers = new Headers(options?.headers);
  headers.set("content-type", "application/json");
  // Relative, so that the page also works below a proxy's path.
  const response = await fetch("graphql", { method: "POST", headers, body: JSON.stringify(request) });
  return (await response.json()) as ExecutionResult;
}

const tabs = pageSettings<{ examples: Example[] }>().examples.map(({ document, variables }) => ({
  query: document,
  variables: variables && JSON.stringify(variables, null, 2),
}));

createRoot(document.getElementById("root")!).render(
  <GraphiQL
    fetcher={send}
    onSchemaChange={dropFalseMarks}
    defaultTabs={tabs}
    // `defaultTabs` alone drops the open tab's variables. What was edited on an earlier visit stays in a tab of its own.
    {...tabs[0]}
    defaultEditorToolsVisibility="variables"
  />,
);
