// Start the demo with `npm start`, then: node examples/client.mjs http://localhost:4000
import { createClient } from "arango-pattern-gateway/client";

const graph = createClient({ url: new URL("/graphql", process.argv[2] ?? "http://localhost:4000") });

const works = graph.vertices("Person", { name: "Bob Thistlewhisk" }).outNeighbors("Wrote");
console.log(`Bob Thistlewhisk wrote ${await works.count()} documents. The longest:`);

for await (const { title, pages } of works.sort({ attribute: "pages", descending: true }).limit(2)) {
  console.log(`  ${title} (${pages} pages)`);
}

const topics = await works.outNeighbors("About").sort("name").toArray();
console.log(`They are about: ${topics.map(({ name }) => name).join(", ")}`);
