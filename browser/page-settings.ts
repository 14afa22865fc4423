/** What the server put into the page: see `replyPage`. */
export function pageSettings<Settings>(): Settings {
  return JSON.parse(document.getElementById("settings")!.textContent) as Settings;
}
