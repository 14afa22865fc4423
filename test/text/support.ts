import { edge, type Served } from "../support/serving.js";

export const MATCH_QUERY = (selection: string) =>
  `query ($text: String!, $parameters: JSONObject) { matchQuery(text: $text, parameters: $parameters) { ${selection} } }`;

export async function tableOf(gateway: Served, text: string, selection: string, parameters?: object) {
  return (await gateway.data(MATCH_QUERY(selection), { text, parameters })).matchQuery;
}

export async function rowsOf(gateway: Served, text: string, parameters?: object): Promise<any[][]> {
  return (await tableOf(gateway, text, "rows { values }", parameters)).rows.map(({ values }: any) => values);
}

/** The first error's message and `extensions`. */
export async function refusalOf(gateway: Served, text: string, parameters?: object) {
  const [error] = (await gateway.ask(MATCH_QUERY("rows { values }"), { text, parameters })).errors ?? [];
  return error && { message: error.message, ...error.extensions };
}

/** Ports with routes between them, and the ships that call there. One port has neither. */
export const harbours = {
  Port: {
    ayr: { name: "Ayr", depth: 9, goods: ["salt", "wool"], office: { phone: "111", open: 8 } },
    bude: { name: "Bude", depth: 4, goods: ["tin", "clay"], office: { phone: "222", open: 9 } },
    cork: { name: "Cork", depth: 12, goods: [], closed: true },
    deal: { name: "Deal", depth: 4 },
    eyl: { name: "Eyl" },
  },
  Ship: { fox: { name: "Fox", tons: 300 }, gull: { name: "Gull", tons: 80 } },
  Route: {
    ab: edge("Port/ayr", "Port/bude", { miles: 30, toll: 1 }),
    bd: edge("Port/bude", "Port/deal", { miles: 20, toll: 2 }),
    ac: edge("Port/ayr", "Port/cork", { miles: 10, toll: 3 }),
    cd: edge("Port/cork", "Port/deal", { miles: 15 }),
    ad: edge("Port/ayr", "Port/deal", { miles: 90 }),
  },
  Calls: { fa: edge("Ship/fox", "Port/ayr"), fc: edge("Ship/fox", "Port/cork"), ga: edge("Ship/gull", "Port/ayr") },
};
