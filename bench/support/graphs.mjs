// Made-up graphs, the same each time, as data folders that last as long as the script.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { range } from "../../scripts/support/numbers.mjs";

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  return folder;
}

function folderOf(graph, collections) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "graph.json"), JSON.stringify(graph));
  for (const [name, documents] of Object.entries(collections))
    writeFileSync(join(folder, `${name}.jsonl`), documents.map((each) => JSON.stringify(each)).join("\n"));
  return folder;
}

const joins = (collection, from, to) => ({ collection, from: [from], to: [to] });

/**
 * Chains Person → Document → Topic that share no vertex. A person's `team` is the number of chains in it.
 * With more `documentsEach`, a person also wrote the next chains' documents.
 */
export function chains(teams, documentsEach = 1) {
  const members = teams.flatMap((team) => range(team).map(() => team));
  const each = (make) => members.map((team, i) => make(i, team));
  const graph = {
    edgeDefinitions: [joins("Wrote", "Person", "Document"), joins("About", "Document", "Topic")],
    indexes: [{ collection: "Person", fields: ["team"] }],
  };
  return folderOf(graph, {
    Person: each((i, team) => ({
      _key: `p${i}`,
      name: `Person number ${i}`,
      age: 20 + (i % 50),
      institute: `Institute of subject ${i % 90}`,
      city: `City ${i % 40}`,
      team,
    })),
    Document: each((i) => ({
      _key: `d${i}`,
      title: `On the nature of subject number ${i}`,
      year: 1980 + (i % 45),
      pages: 1 + (i % 300),
      kind: i % 3 ? "article" : "book",
      summary: "A sentence about what the document says. ".repeat(4),
    })),
    Topic: each((i) => ({ _key: `t${i}`, name: `Topic number ${i}`, level: i % 5 })),
    Wrote: range(documentsEach).flatMap((next) =>
      each((i) => ({
        _from: `Person/p${i}`,
        _to: `Document/d${(i + next) % members.length}`,
        position: 1 + (i % 4) + next,
        role: "author",
      })),
    ),
    About: each((i) => ({ _from: `Document/d${i}`, _to: `Topic/t${i}`, score: (i % 100) / 100 })),
  });
}

/** Each user follows ten. The cube of a uniform draw picks whom, so the first users are hubs. */
export function followers(edges) {
  const users = edges / 10;
  let state = 1;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const graph = {
    edgeDefinitions: [joins("follows", "users", "users")],
    indexes: [{ collection: "users", fields: ["handle"] }],
  };
  return folderOf(graph, {
    users: range(users).map((i) => ({ _key: `u${i}`, handle: `user-${i}`, karma: (i * 7919) % 1000 })),
    follows: range(edges).map((i) => ({
      _from: `users/u${i % users}`,
      _to: `users/u${Math.floor(users * uniform() ** 3)}`,
      since: 2000 + (i % 25),
    })),
  });
}
