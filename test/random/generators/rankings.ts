import fc, { type Arbitrary } from "fast-check";
import { allBlocks } from "../matcher/blocks.js";
import type { PatternNode, Question } from "../matcher/input.js";
import { asJson, listOf, oneOf, pick, places, sometimes } from "./chance.js";
import { questions } from "./questions.js";

const tops = oneOf([1, 2, 3, 5]);

/** No two different stored places or vectors are equally far from these, so rounding decides no order. */
const rankings = fc.oneof<Arbitrary<Partial<PatternNode>>[]>(
  fc.record({
    near: sometimes(50, oneOf([150_000, 300_000, 1_200_000])).map((within) => ({
      latitude: 0.83,
      longitude: 0.37,
      within,
      latitudeAttribute: "n",
      longitudeAttribute: "inner.n",
    })),
    top: sometimes(50, tops),
  }),
  fc.record({
    similar: oneOf(["COSINE", "L2"]).map((metric) => ({ attribute: "vector", vector: [0.83, 0.37], metric })),
    top: tops,
  }),
);

/** Questions in which one or two nodes, of the pattern or of a part, have `near` or `similar`. */
export const rankedQuestions: Arbitrary<Question> = fc
  .tuple(questions, listOf(fc.tuple(places, rankings), 1, 2))
  .map(([drawn, placed]) => {
    const question = asJson({ ...drawn, maxStartNodes: undefined });
    const nodes = allBlocks(question.pattern).flatMap((block) => block.nodes ?? []);
    for (const [place, ranking] of placed)
      Object.assign(pick(nodes, place), { near: undefined, similar: undefined }, ranking);
    return asJson(question);
  });
