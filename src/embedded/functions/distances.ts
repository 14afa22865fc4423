import { distance, geoJsonPoint } from "../values/geo.js";
import { finite, type Value } from "../values/value.js";
import type { AqlFunction, Library } from "./function.js";

export function isVector(value: Value | undefined, length?: number): value is number[] {
  return (
    Array.isArray(value) && value.length === (length ?? value.length) && value.every((each) => typeof each === "number")
  );
}

const dot = (a: number[], b: number[]): number => a.reduce((sum, x, i) => sum + x * (b[i] as number), 0);

/** One of the two arguments may be a list of vectors, which gives a list of results. */
function metric(measure: (a: number[], b: number[]) => number): AqlFunction {
  return [
    2,
    2,
    ([left, right], context) => {
      const isMatrix = (value: Value): value is Value[] => Array.isArray(value) && Array.isArray(value[0]);
      const [many, one] = isMatrix(right) ? [right, left] : [left, right];
      const vectors = isMatrix(many) ? many : [many];
      if (!isVector(one) || !vectors.every((each) => isVector(each, one.length))) return context.fail();
      context.spend((vectors.length * one.length) >>> 4);
      const results = vectors.map((each) => finite(measure(each, one)));
      if (results.includes(null)) return context.fail();
      return isMatrix(many) ? results : (results[0] as number);
    },
  ];
}

export const distanceFunctions: Library = {
  COSINE_SIMILARITY: metric((a, b) => dot(a, b) / (Math.sqrt(dot(a, a)) * Math.sqrt(dot(b, b)))),
  L2_DISTANCE: metric((a, b) => Math.sqrt(a.reduce((sum, x, i) => sum + (x - (b[i] as number)) ** 2, 0))),
  DISTANCE: [
    4,
    4,
    (args, context) => {
      if (!isVector(args)) return context.fail();
      const [latitude, longitude, ...other] = args as number[] as [number, number, number, number];
      return distance({ latitude, longitude }, { latitude: other[0], longitude: other[1] });
    },
  ],
  GEO_DISTANCE: [
    2,
    2,
    (args, context) => {
      const [from, to] = args.map(geoJsonPoint);
      return from && to ? distance(from, to) : context.fail();
    },
  ],
};
