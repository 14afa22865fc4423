// Questions of the kinds that LDBC's interactive reads ask, for the graph `socialNetwork`. Each has a total order.
// Where Kùzu's dialect differs, its text is second.
const ME = '(me:Member {name: "member-700"})';
const YOU = '(you:Member {name: "member-1500"})';
const CIRCLE = `MATCH ${ME}-[:FRIEND*1..2]-(m:Member) WHERE m <> me WITH DISTINCT m`;

const exchanges = `MATCH (a:Member)-[:WROTE]->(:Note)-[:ANSWERS]->(:Note)<-[:WROTE]-(b:Member)
  WHERE (a.name = me.name AND b.name = f.name) OR (a.name = f.name AND b.name = me.name)`;

export const SOCIAL = {
  profile: [`MATCH ${ME}-[:LIVES_IN]->(t:Town) RETURN me.born, t.name`],
  "threads of own notes": [
    `MATCH ${ME}-[:WROTE]->(n:Note) WITH n ORDER BY n.time DESC LIMIT 10
     MATCH (n)-[:ANSWERS*0..8]->(first:Note)<-[:WROTE]-(author:Member) WHERE first.depth = 0
     RETURN n.time AS time, first.time, author.name ORDER BY time DESC`,
  ],
  "latest answers": [
    `MATCH ${ME}-[:WROTE]->(:Note)<-[:ANSWERS]-(n:Note)<-[:WROTE]-(m:Member)
     RETURN m.name, n.time AS time ORDER BY time DESC LIMIT 20`,
  ],
  "feed within two hops": [
    `${CIRCLE} MATCH (m)-[:WROTE]->(n:Note) WHERE n.time < 15000 RETURN m.name, n.time AS time ORDER BY time DESC LIMIT 20`,
  ],
  "topics that are new": [
    `MATCH ${ME}-[:FRIEND]-(:Member)-[:WROTE]->(n:Note)-[:ABOUT]->(t:Topic)
     WITH t, count(CASE WHEN n.time >= 10000 THEN 1 END) AS late, min(n.time) AS earliest WHERE earliest >= 10000
     RETURN t.name AS topic, late ORDER BY late DESC, topic LIMIT 10`,
  ],
  "topics that go together": [
    `${CIRCLE} MATCH (m)-[:WROTE]->(n:Note)-[:ABOUT]->(given:Topic {name: "topic-3"}), (n)-[:ABOUT]->(t:Topic)
     WHERE t <> given RETURN t.name AS topic, count(DISTINCT n) AS notes ORDER BY notes DESC, topic LIMIT 10`,
  ],
  "likes from strangers": [
    `MATCH ${ME}-[:WROTE]->(n:Note)<-[l:LIKES]-(m:Member) WITH me, m, max(l.time) AS latest
     RETURN m.name AS name, latest, NOT EXISTS { MATCH (me)-[:FRIEND]-(m) } AS stranger ORDER BY latest DESC, name LIMIT 20`,
  ],
  "whom to befriend": [
    `MATCH ${ME}-[:FRIEND*2..2]-(m:Member) WHERE m <> me AND m.born % 4 = 0 AND NOT EXISTS { MATCH (me)-[:FRIEND]-(m) }
     WITH DISTINCT me, m OPTIONAL MATCH (m)-[:WROTE]->(n:Note)-[:ABOUT]->(:Topic)<-[:FOLLOWS]-(me)
     RETURN m.name AS name, count(DISTINCT n) AS shared ORDER BY shared DESC, name LIMIT 10`,
  ],
  "experts in a field": [
    `MATCH ${ME}-[:FRIEND]-(m:Member)-[:WROTE]->(n:Note)-[:ANSWERS]->(:Note)-[:ABOUT]->(t:Topic),
       (t)-[:WITHIN*0..5]->(:Topic {name: "topic-1"})
     RETURN m.name AS name, count(DISTINCT n) AS answers, count(DISTINCT t) ORDER BY answers DESC, name LIMIT 20`,
  ],
  "nearest of an age": ["path = shortestPath((me)-[:FRIEND*1..3]-(m))", "path = (me)-[:FRIEND* SHORTEST 1..3]-(m)"].map(
    (path) => `MATCH ${ME}, (m:Member {born: 1975}) WHERE m <> me MATCH ${path}
     WITH m, length(path) AS hops MATCH (m)-[:LIVES_IN]->(t:Town) RETURN m.name AS name, hops, t.name ORDER BY hops, name LIMIT 20`,
  ),
  "all shortest paths": [
    `allShortestPaths(${ME}-[:FRIEND*1..8]-${YOU})`,
    `${ME}-[:FRIEND* ALL SHORTEST 1..8]-${YOU}`,
  ].map((path) => `MATCH path = ${path} RETURN length(path) AS hops, count(*)`),
  "exchanges with friends": [
    `MATCH ${ME}-[:FRIEND]-(f:Member) ${exchanges} RETURN f.name AS name, count(*) AS notes ORDER BY notes DESC, name`,
  ],
};
