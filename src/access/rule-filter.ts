import { type AttributePath, type JsonObject, parseAttributePath } from "../catalog/attribute-path.js";
import { allOf, ALWAYS, type Filter, NEVER, type Scalar } from "../pattern/filter.js";
import { enforce } from "../pattern/limits.js";
import { ATTRIBUTE_TYPES, type Operator, OPERATORS } from "../pattern/operators.js";
import { readCondition } from "../pattern/read-condition.js";
import { Reading } from "../pattern/reading.js";
import { isClaim, readTemplate } from "./claims.js";
import { ELEMENT, type RulesReading } from "./rules-reading.js";

/** A rule's `where`, for a caller with these claims. */
export type RuleFilter = (claims: JsonObject) => Filter;

export interface Surroundings {
  readonly reading: RulesReading;
  readonly checkAttribute: (path: AttributePath, at: string) => void;
  /** Under an odd number of `not`s. */
  readonly negated?: boolean;
  readonly depth?: number;
  /** Under `some` or `every`. */
  readonly isInElement?: boolean;
}

const FILTER_KEYS = ["userData", "example", "and", "or", "not", "some", "every"];
const CONDITION_KEYS = ["attribute", "attributeType", "operator", "value", "values", "caseSensitive"];

/** What stands for a test whose claim is missing or unfit: whichever lets less through. */
const unmet = ({ negated }: Surroundings): Filter => (negated ? ALWAYS : NEVER);

export function readRuleFilter(value: unknown, at: string, around: Surroundings): RuleFilter {
  const { reading, depth = 1 } = around;
  enforce(reading.limits, "maxFilterDepth", depth, at);
  const given = reading.object(value, at, FILTER_KEYS);
  const below = { ...around, depth: depth + 1 };
  const each = (key: string, read: typeof readRuleFilter): RuleFilter[] =>
    reading.list(given[key], `${at}.${key}`).map((entry, i) => read(entry, `${at}.${key}.${i}`, below));

  const filters = [...each("userData", readRuleCondition), ...each("and", readRuleFilter)];
  if ("example" in given) filters.push(...readExample(given.example, `${at}.example`, around));
  if ("or" in given) {
    const choices = each("or", readRuleFilter);
    filters.push((claims) => ({ kind: "or", of: choices.map((choice) => choice(claims)) }));
  }
  if ("not" in given) {
    const inner = readRuleFilter(given.not, `${at}.not`, { ...below, negated: !around.negated });
    filters.push((claims) => ({ kind: "not", of: inner(claims) }));
  }
  for (const kind of ["some", "every"] as const)
    if (kind in given) filters.push(readOnElements(kind, given[kind], `${at}.${kind}`, below));
  return (claims) => allOf(...filters.map((filter) => filter(claims)));
}

function readOnElements(kind: "some" | "every", value: unknown, at: string, around: Surroundings): RuleFilter {
  const { reading, isInElement } = around;
  const given = reading.object(value, at, ["attribute", "where"]);
  const attribute = reading.text(given.attribute, `${at}.attribute`);
  if (attribute === undefined) return () => NEVER;
  const path = reading.attributePath(attribute, `${at}.attribute`, isInElement);
  around.checkAttribute(path, `${at}.attribute`);
  const checkAttribute: Surroundings["checkAttribute"] = (inner, place) =>
    around.checkAttribute([...path, ELEMENT, ...inner], place);
  const where = readRuleFilter(given.where, `${at}.where`, { ...around, isInElement: true, checkAttribute });
  return (claims) => ({ kind, path, at, where: where(claims) });
}

function readExample(example: unknown, at: string, around: Surroundings): RuleFilter[] {
  if (isClaim(example))
    around.reading.problem(at, 'A claim stands for a value: write { "attribute": { "$claim": … } }.');
  return Object.entries(around.reading.object(example, at)).map(([name, given]) => {
    around.checkAttribute([name], `${at}.${name}`);
    const template = readTemplate(given, `${at}.${name}`, around.reading);
    return (claims) => {
      const value = template(claims);
      return value === undefined ? unmet(around) : { kind: "equals", path: [name], value, at };
    };
  });
}

const isScalar = (value: unknown): value is Scalar => ["string", "number", "boolean"].includes(typeof value);

function readRuleCondition(condition: unknown, at: string, around: Surroundings): RuleFilter {
  const { reading } = around;
  const given = reading.object(condition, at, CONDITION_KEYS);
  const attribute = reading.text(given.attribute, `${at}.attribute`);
  const operator = reading.choice(given.operator, Object.keys(OPERATORS) as Operator[], "operator", `${at}.operator`);
  const attributeType =
    given.attributeType === undefined
      ? undefined
      : reading.choice(given.attributeType, ATTRIBUTE_TYPES, "type", `${at}.attributeType`);
  const caseSensitive = reading.flag(given.caseSensitive, `${at}.caseSensitive`);
  if (attribute === undefined || operator === undefined) return () => NEVER;
  around.checkAttribute(attribute === "" ? [] : parseAttributePath(attribute), `${at}.attribute`);

  const read = ({ value, values }: JsonObject, into: Reading): Filter => {
    if (value !== undefined && !isScalar(value))
      into.problem(`${at}.value`, "Expected a string, a number or a boolean.");
    else if (values !== undefined && !(Array.isArray(values) && values.every(isScalar)))
      into.problem(`${at}.values`, "Expected a list of strings, numbers or booleans.");
    else
      return readCondition(
        { attribute, operator, attributeType, caseSensitive, value, values },
        at,
        into,
        around.isInElement,
      );
    return NEVER;
  };
  // With a stand-in for each claim, all else about the condition is checked now.
  const sample = (value: unknown): unknown => (isClaim(value) ? (attributeType === "BOOLEAN" ? true : 0) : value);
  const values = isClaim(given.values) ? [] : Array.isArray(given.values) ? given.values.map(sample) : given.values;
  read({ value: sample(given.value), values }, reading);

  const operands = Object.entries(given).filter(([key]) => key === "value" || key === "values");
  const template = readTemplate(Object.fromEntries(operands), at, reading);
  return (claims) => {
    const filled = template(claims) as JsonObject | undefined;
    const trial = new Reading(reading.view, reading.limits);
    const filter = filled && read(filled, trial);
    return filter && !trial.isFaulty ? filter : unmet(around);
  };
}
