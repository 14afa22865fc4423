import { notImplemented } from "../errors.js";
import { attributeOf, toText, type Value } from "./value.js";

export interface Point {
  latitude: number;
  longitude: number;
}

const EARTH_RADIUS = 6_371_000;
const RADIANS = Math.PI / 180;
export const METRES_PER_DEGREE = EARTH_RADIUS * RADIANS;
const SHAPES = /^(MultiPoint|(Multi)?(LineString|Polygon))$/i;

/** Gives undefined unless both are numbers within their range. */
export function pointAt(latitude: Value | undefined, longitude: Value | undefined): Point | undefined {
  if (typeof latitude !== "number" || typeof longitude !== "number") return undefined;
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 ? { latitude, longitude } : undefined;
}

/** Reads a GeoJSON point, or its bare coordinates. */
export function geoJsonPoint(value: Value): Point | undefined {
  const type = toText(attributeOf(value, "type"));
  if (SHAPES.test(type)) throw notImplemented(`the distance to a GeoJSON ${type}`);
  const pair = type.toLowerCase() === "point" ? attributeOf(value, "coordinates") : value;
  return Array.isArray(pair) ? pointAt(pair[1], pair[0]) : undefined;
}

/** The haversine formula gives metres on a sphere. */
export function distance(a: Point, b: Point): number {
  const haversine = (degrees: number): number => Math.sin((degrees * RADIANS) / 2) ** 2;
  const narrowing = Math.cos(a.latitude * RADIANS) * Math.cos(b.latitude * RADIANS);
  const sum = haversine(b.latitude - a.latitude) + narrowing * haversine(b.longitude - a.longitude);
  const share = Math.max(0, Math.min(1, sum));
  return 2 * EARTH_RADIUS * Math.atan2(Math.sqrt(share), Math.sqrt(1 - share));
}
