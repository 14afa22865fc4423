// Writes the demo graph: `node scripts/make-demo.mjs [FOLDER]`. Everything in it is invented, and each run is the same.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const PEOPLE_PER_COMMUNITY = 25;
const DOCUMENTS_PER_COMMUNITY = 40;
const [FIRST_YEAR, LAST_YEAR] = [2008, 2025];

const list = (text) => text.trim().split(/\s*,\s*/);

const COMMUNITIES = [
  {
    institute: "Driftwood Climate Observatory",
    city: "Port Drizzle",
    skills: list("Fortran, ice coring, remote sensing"),
    topics: list("Climate Change, Sea Ice, Ocean Currents, Carbon Capture, Heat Waves"),
    settings: list("in the Far North, on Small Islands, along the Coast, over Two Centuries"),
  },
  {
    institute: "Tanglewood Institute of Computing",
    city: "Nodeham",
    skills: list("AQL, Rust, TypeScript"),
    topics: list("Graph Databases, Query Planning, Pattern Matching, Consensus Protocols, Data Compression"),
    settings: list("at Scale, on Cheap Hardware, under Heavy Load, in Practice"),
  },
  {
    institute: "Mossy Hollow Field Station",
    city: "Fernwick",
    skills: list("R, bird ringing, taxonomy"),
    topics: list("Pollinators, Bird Migration, Soil Fungi, Coral Reefs, Peat Bogs"),
    settings: list("after a Drought, in Protected Areas, across Seasons, near Farmland"),
  },
  {
    institute: "Lamplighter School of Urbanism",
    city: "Great Cobbleton",
    skills: list("GIS, interviewing, survey design"),
    topics: list("Public Transport, Housing, Cycling, Flood Defences, Street Trees"),
    settings: list("in Harbour Towns, on a Small Budget, in Growing Suburbs, in Old Town Centres"),
  },
  {
    institute: "Halfmoon Astronomical Society",
    city: "Upper Twinkling",
    skills: list("Julia, optics, signal processing"),
    topics: list("Exoplanets, Solar Wind, Dark Matter, Comets, Pulsars"),
    settings: list("with Small Telescopes, from Orbit, in Noisy Data, in Archival Surveys"),
  },
  {
    institute: "Inkwell College of Letters",
    city: "Quillminster",
    skills: list("Latin, palaeography, text mining"),
    topics: list("Misinformation, Dialects, Trade Routes, Folk Tales, Citation Networks"),
    settings: list("in Early Newspapers, across Borders, in Private Letters, before the Telegraph"),
  },
];

const GIVEN_NAMES = list(`
  Ada, Amara, Anouk, Bashir, Bruno, Cleo, Dara, Dmitri, Edda, Emeka, Farah, Felix, Greta, Hana, Hugo, Imani, Ines, Jonas,
  Jun, Kaito, Kira, Leila, Lars, Mateo, Mina, Nadia, Nils, Olu, Oona, Pablo, Priya, Quinn, Rafael, Rosa, Sanjay, Suki,
  Tariq, Tove, Uma, Viktor, Wanda, Xavier, Yara, Zoë`);
// Surnames are made of two halves, so that they belong in a storybook and not to anyone.
const SURNAME_STARTS = list("Bramble, Cobble, Fiddle, Kettle, Marrow, Nettle, Puddle, Quibble, Thimble, Wobble");
const SURNAME_ENDS = list("bottle, crumb, fern, gale, moth, snap, spoon, whisk");
const COMMON_SKILLS = list("Python, statistics, SQL, teaching, grant writing");

const TITLES = {
  article: list("Measuring # @, Rethinking # @, New Evidence on # @, Modelling # @, What We Missed about # @"),
  preprint: list("Notes on # @, A First Look at # @, Towards a Theory of # @"),
  report: list("The State of # @, Ten Lessons on # @"),
  book: list("A Handbook of #, A Short History of #, Understanding #"),
};
const KINDS = list("article, article, article, article, article, article, preprint, preprint, report, book");
const PAGES = { article: [8, 32], preprint: [4, 20], report: [30, 120], book: [160, 480] };

// CAG's own example asks for a Bob who wrote on "Climate Change" before 24 November 2023. It finds the first three.
const BOBS = list("Bob Thistlewhisk, Bobbie Puddlegale, Bob Kettlemoth");
const BOBS_DOCUMENTS = [
  { by: BOBS[0], title: "Climate Change for the Impatient", kind: "book", year: 2012 },
  { by: BOBS[0], title: "Climate Change and the Vanishing Puddle", kind: "article", year: 2019 },
  { by: BOBS[1], title: "Counting Bees under Climate Change", kind: "article", year: 2022 },
  { by: BOBS[0], title: "Climate Change Revisited", kind: "report", year: 2024 },
];

// Park and Miller's generator: `Math.random` takes no seed.
let state = 20_231_124;
const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
const between = (low, high) => low + Math.floor(random() * (high - low + 1));
const chance = (probability) => random() < probability;
const pick = (items) => items[between(0, items.length - 1)];
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const distinct = (items) => [...new Set(items)];

function pickWeighted(items, weightOf) {
  let left = random() * items.reduce((sum, item) => sum + weightOf(item), 0);
  return items.find((item) => (left -= weightOf(item)) < 0);
}

const keyOf = (text) =>
  text
    .normalize("NFD")
    .toLowerCase()
    .replace(/[^a-z0-9 ]/g, "")
    .replaceAll(" ", "-");

const usedNames = new Set([...BOBS, ...BOBS_DOCUMENTS.map(({ title }) => title)]);

function unused(make) {
  let name = make();
  while (usedNames.has(name)) name = make();
  usedNames.add(name);
  return name;
}

function makePerson(community, name) {
  const { institute, city, skills } = community;
  const document = {
    _key: keyOf(name),
    name,
    // Some attributes are missing, as they are in real data.
    age: chance(0.93) ? between(34, 72) : undefined,
    institute,
    address: { city: chance(0.8) ? city : pick(COMMUNITIES).city },
    skills: distinct([pick(skills), ...times(between(0, 3), () => pick([...skills, ...COMMON_SKILLS]))]),
  };
  // A few write a lot, and some never do.
  return { id: `Person/${document._key}`, document, community, output: chance(0.1) ? 0 : pick([1, 1, 1, 2, 2, 6]) };
}

function makePaper(community, { title, kind, year }, topics, authors) {
  const document = { _key: keyOf(title), title, year, pages: between(...PAGES[kind]), kind };
  return { id: `Document/${document._key}`, document, community, topics: distinct(topics), authors, citations: 0 };
}

function pickAuthors(community, topic, people) {
  // The Bobs write on climate change only what is listed above.
  const free = people.filter(({ document }) => topic !== "Climate Change" || !BOBS.includes(document.name));
  const colleagues = free.filter((person) => person.community === community);
  const author = (index) => pickWeighted(index > 0 && chance(0.12) ? free : colleagues, ({ output }) => output);
  return distinct(times(pick([1, 2, 2, 3, 3, 4]), author));
}

function randomPaper(community, people) {
  const [topic, kind] = [pick(community.topics), pick(KINDS)];
  const title = unused(() =>
    pick(TITLES[kind])
      .replace("#", topic)
      .replace("@", pick(community.settings))
      .concat(kind === "book" && chance(0.3) ? `, Volume ${between(2, 4)}` : ""),
  );
  const topics = [topic, ...times(between(0, 2), () => pick((chance(0.75) ? community : pick(COMMUNITIES)).topics))];
  const year = between(FIRST_YEAR, LAST_YEAR);
  return makePaper(community, { title, kind, year }, topics, pickAuthors(community, topic, people));
}

function bobsPaper(facts, people) {
  const bob = people.find(({ document }) => document.name === facts.by);
  const authors = [bob, ...pickAuthors(bob.community, "Climate Change", people).slice(0, 2)];
  return makePaper(bob.community, facts, ["Climate Change", bob.community.topics[0]], authors);
}

/** What is cited gets cited more, mostly within its community: that makes hubs, and leaves others uncited. */
function makeCitations(papers) {
  return papers.flatMap((paper) => {
    const older = papers.filter(({ document }) => document.year < paper.document.year);
    const weightOf = (other) =>
      (1 + other.citations) *
      (other.community === paper.community ? 25 : 1) *
      (other.topics.includes(paper.topics[0]) ? 4 : 1);
    const count = Math.min(between(1, 6), Math.floor(older.length / 6));
    const cited = distinct(times(count, () => pickWeighted(older, weightOf)));
    for (const other of cited) other.citations++;
    return cited.map((other) => ({ _from: paper.id, _to: other.id }));
  });
}

function makeAuthorships({ id, document, authors }) {
  const moment = Date.UTC(document.year, between(0, 11), between(1, 28), between(7, 19), between(0, 59));
  return authors.map((author) => ({ _from: author.id, _to: id, timestamp: new Date(moment).toISOString() }));
}

const randomName = () => `${pick(GIVEN_NAMES)} ${pick(SURNAME_STARTS)}${pick(SURNAME_ENDS)}`;
const people = [
  ...BOBS.map((name, index) => ({ ...makePerson(COMMUNITIES[index * 2], name), output: 2 })),
  ...COMMUNITIES.flatMap((community) => times(PEOPLE_PER_COMMUNITY, () => makePerson(community, unused(randomName)))),
];
const papers = [
  ...BOBS_DOCUMENTS.map((facts) => bobsPaper(facts, people)),
  ...COMMUNITIES.flatMap((community) => times(DOCUMENTS_PER_COMMUNITY, () => randomPaper(community, people))),
].sort((a, b) => a.document.year - b.document.year);

const collections = {
  Person: people.map(({ document }) => document),
  Document: papers.map(({ document }) => document),
  Topic: COMMUNITIES.flatMap(({ topics }) => topics.map((name) => ({ _key: keyOf(name), name }))),
  Wrote: papers.flatMap(makeAuthorships),
  Cites: makeCitations(papers),
  About: papers.flatMap(({ id, topics }) => topics.map((topic) => ({ _from: id, _to: `Topic/${keyOf(topic)}` }))),
};

const graph = {
  name: "demo",
  edgeDefinitions: [
    { collection: "Wrote", from: ["Person"], to: ["Document"] },
    { collection: "Cites", from: ["Document"], to: ["Document"] },
    { collection: "About", from: ["Document"], to: ["Topic"] },
  ],
  orphanCollections: [],
  // `Document.year` has none, so that the demo shows a scan as well.
  indexes: [{ collection: "Person", fields: ["name"] }],
  search: [{ collection: "Document", fields: ["title"], analyzer: "text_en" }],
};

const folder = process.argv[2] ?? fileURLToPath(new URL("../demo", import.meta.url));
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, "graph.json"), `${JSON.stringify(graph, null, 2)}\n`);
for (const [name, documents] of Object.entries(collections)) {
  writeFileSync(join(folder, `${name}.jsonl`), documents.map((document) => `${JSON.stringify(document)}\n`).join(""));
}
