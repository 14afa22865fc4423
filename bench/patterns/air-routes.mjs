// Ten questions to Kelvin R. Lawrence's air-routes graph.
import { above, apart, drawn, part } from "./drawn.mjs";

const ANY = "airports";
const at = (code) => ["airports", { code }];
const within = (country) => ["airports", { country }];

export const AIR_ROUTES = {
  "two hops from Austin": drawn({ a: at("AUS"), b: ANY, c: ANY }, ["a routes b", "b routes c"]),
  "three hops to Westray": drawn({ a: ANY, b: ANY, c: ANY, d: at("WRY") }, ["a routes b", "b routes c", "c routes d"]),
  "Lisbon to Auckland, one stop": drawn({ a: at("LIS"), b: ANY, c: at("AKL") }, ["a routes b", "b routes c"]),
  "Portugal to Brazil": drawn({ a: within("PT"), b: within("BR") }, ["a routes b"]),
  "triangles through Austin": drawn({ a: at("AUS"), b: ANY, c: ANY }, ["a routes b", "b routes c", "c routes a"]),
  "routes over 8,000 miles": drawn({ a: ANY, b: ANY }, [["a routes b", { userData: [above("dist", 8000)] }]]),
  "Oceania to high airports": drawn(
    { land: ["continents", { code: "OC" }], a: ANY, b: ["airports", undefined, above("elev", 5000)] },
    ["land contains a", "a routes b"],
  ),
  "Norway to Japan, one stop": drawn({ a: within("NO"), b: ANY, c: within("JP") }, ["a routes b", "b routes c"]),
  "from Lisbon only with a stop": drawn({ a: at("LIS"), b: ANY, c: within("US") }, ["a routes b", "b routes c"], {
    comparisons: [apart("a", "c")],
    absent: [part({}, ["a routes c"])],
  }),
  "within three hops of Westray": drawn({ a: at("WRY"), b: ANY }, [["a routes b", { maxHops: 3, shortest: true }]]),
};
