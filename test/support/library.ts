import { edge } from "./serving.js";

/** A small graph with a cycle, a self-loop, a dangling edge and an edge that ends in the wrong collection. */
export const library = {
  Person: { ann: { name: "Ann", age: 30 }, ben: { name: "Ben", age: 40 }, cy: { name: "Cy" } },
  Document: {
    a: { title: "A", pages: 10 },
    b: { title: "B", pages: 20 },
    c: { title: "C" },
    d: { title: "D", pages: 20 },
  },
  Topic: { sea: { name: "Sea" } },
  Wrote: {
    w1: edge("Person/ann", "Document/a", { year: 2001 }),
    w2: edge("Person/ben", "Document/a", { year: 2002 }),
    w3: edge("Person/ben", "Document/b", { year: 2003 }),
    dangling: edge("Person/cy", "Document/gone"),
  },
  Cites: {
    ab: edge("Document/a", "Document/b"),
    bc: edge("Document/b", "Document/c"),
    ca: edge("Document/c", "Document/a"),
    dd: edge("Document/d", "Document/d"),
  },
  About: { t: edge("Document/a", "Topic/sea"), stray: edge("Document/b", "Person/cy") },
};
