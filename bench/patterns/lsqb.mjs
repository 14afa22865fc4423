// The nine queries of the Linked Data Benchmark Council's Labelled Subgraph Query Benchmark.
import { apart, drawn, part } from "./drawn.mjs";

const MESSAGE = "Post|Comment";
const knows = (one, other) => [`${one} knows ${other}`, { direction: "ANY" }];
const livesIn = (person) => [`${person} isLocatedIn ${person}City`, `${person}City isPartOf land`];

const retagged = (rest) =>
  drawn({ m: MESSAGE, reply: "Comment", t: "Tag", u: "Tag" }, ["m hasTag t", "reply replyOf m", "reply hasTag u"], {
    comparisons: [apart("t", "u")],
    ...rest,
  });

const friendsOfFriends = (rest) =>
  drawn({ a: "Person", b: "Person", c: "Person", t: "Tag" }, [knows("a", "b"), knows("b", "c"), "c hasInterest t"], {
    comparisons: [apart("a", "c")],
    ...rest,
  });

export const LSQB = {
  Q1: drawn(
    { land: "Country", aCity: "City", a: "Person", f: "Forum", p: "Post", reply: "Comment", t: "Tag", k: "TagClass" },
    [...livesIn("a"), "f hasMember a", "f containerOf p", "reply replyOf p", "reply hasTag t", "t hasType k"],
  ),
  Q2: drawn({ a: "Person", b: "Person", reply: "Comment", p: "Post" }, [
    knows("a", "b"),
    "reply hasCreator a",
    "reply replyOf p",
    "p hasCreator b",
  ]),
  Q3: drawn({ a: "Person", b: "Person", c: "Person", aCity: "City", bCity: "City", cCity: "City", land: "Country" }, [
    ...["a", "b", "c"].flatMap(livesIn),
    knows("a", "b"),
    knows("b", "c"),
    knows("c", "a"),
  ]),
  Q4: drawn({ m: MESSAGE, t: "Tag", author: "Person", fan: "Person", reply: "Comment" }, [
    "m hasTag t",
    "m hasCreator author",
    "fan likes m",
    "reply replyOf m",
  ]),
  Q5: retagged(),
  Q6: friendsOfFriends(),
  Q7: drawn({ m: MESSAGE, t: "Tag", author: "Person" }, ["m hasTag t", "m hasCreator author"], {
    optional: [part({ fan: "Person" }, ["fan likes m"]), part({ reply: "Comment" }, ["reply replyOf m"])],
  }),
  Q8: retagged({ absent: [part({}, ["reply hasTag t"])] }),
  Q9: friendsOfFriends({ absent: [part({}, [knows("a", "c")])] }),
};
