import type { ServerResponse } from "node:http";

export interface Page {
  /** Its folder under browser/. */
  readonly bundle: string;
  readonly title: string;
  /** What `pageSettings` gives the bundle. */
  readonly settings: object;
}

/** The browser itself holds a page to making no outside request. */
const POLICY = "default-src 'self' data:; script-src 'self'; style-src 'self' 'unsafe-inline'; base-uri 'none'";

/** Answers with the HTML around a bundle. Its links are relative, so that it also works below a proxy's path. */
export function replyPage(response: ServerResponse, { bundle, title, settings }: Page): void {
  response.writeHead(200, {
    "content-type": "text/html; charset=utf-8",
    "content-security-policy": POLICY,
    "cache-control": "no-store",
  });
  response.end(`<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>${title}</title>
    <link rel="icon" href="data:," />
    <link rel="stylesheet" href="assets/${bundle}.css" />
    <script id="settings" type="application/json">${JSON.stringify(settings).replaceAll("<", "\\u003c")}</script>
    <script defer src="assets/${bundle}.js"></script>
  </head>
  <body>
    <noscript>This page needs JavaScript.</noscript>
    <div id="root"></div>
  </body>
</html>
`);
}
