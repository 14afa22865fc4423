import { type Data, edge } from "../support/serving.js";

const knows = (pair: string) => [
  pair.replace(" ", "-"),
  edge(...(pair.split(" ").map((key) => `Person/${key}`) as [string, string]), { since: pair.length }),
];

/** Ann knows Ben and Cy. Both know Di, and Cy also knows Ed. Flo knows nobody. */
export const people: Data = {
  Person: {
    ann: { name: "Ann", age: 30, badge: 1, team: "red", desk: 1, address: { city: "Fen" }, tags: ["a", "b"], odd: 1 },
    ben: { name: "Ben", age: 40, badge: 2, team: "red", desk: 2, odd: "one" },
    cy: { name: "Cy", age: 20, badge: 3, team: "blue", desk: 1 },
    di: { name: "Di", age: 50, badge: 4, team: "blue", desk: 2 },
    ed: { name: "Ed", age: 60.5, badge: 5, team: "red", desk: 3 },
    flo: { name: "Flo", badge: 6, team: "red", desk: 3 },
  },
  Town: { fen: { name: "Fen" } },
  knows: Object.fromEntries(["ann ben", "ann cy", "ben di", "cy di", "cy ed"].map(knows)),
  livesIn: { ann: edge("Person/ann", "Town/fen") },
};

export const MAY_KNOW = `mayKnow(top: Int! = 10): [Person!]! @match(text: """
  MATCH (this)-[:knows]-()-[:knows]-(other) WHERE other <> this AND NOT (this)-[:knows]-(other)
  WITH other, count(*) AS mutual ORDER BY mutual DESC, other.name LIMIT $top RETURN other""")`;

export const plain = (value: unknown) => JSON.parse(JSON.stringify(value));
