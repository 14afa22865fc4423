import { ALL_BELOW } from "../catalog/attribute-path.js";
import { type Catalog, type Collection, SYSTEM_ATTRIBUTES } from "../catalog/catalog.js";
import { didYouMean, quote } from "../errors/did-you-mean.js";
import { ALWAYS } from "../pattern/filter.js";
import { DEFAULT_LIMITS } from "../pattern/limits.js";
import { View } from "../pattern/view.js";
import { readRuleFilter } from "./rule-filter.js";
import { RulesReading } from "./rules-reading.js";
import { type CollectionRule, Role, type Rules } from "./rules.js";

/** The operator wrote the rules, and may write as many as are needed. */
const LIMITS = { ...DEFAULT_LIMITS, maxConditions: Infinity };

/** Throws every problem, each with its place below `source`. */
export function readRules(content: unknown, source: string, catalog: Catalog): Rules {
  const reading = new RulesReading(new View(catalog, { tune: false, explain: false }), LIMITS);
  const at = `${source}: roles`;
  const roles = Object.entries(reading.object(reading.object(content, source, ["roles"]).roles, at));
  const rules = new Map(roles.map(([name, role]) => [name, readRole(role, `${at}.${name}`, reading)]));
  reading.throwIfFaulty();
  return rules;
}

function readRole(role: unknown, at: string, reading: RulesReading): Role {
  const { collections, explain } = reading.object(role, at, ["collections", "explain"]);
  const rules = new Map<string, CollectionRule>();
  for (const [name, rule] of Object.entries(reading.object(collections, `${at}.collections`))) {
    const place = `${at}.collections.${name}`;
    const collection = reading.catalog.get(name);
    const known = reading.catalog.collections.map((each) => each.name);
    if (collection) rules.set(name, readCollectionRule(rule, collection, place, reading));
    else reading.problem(place, `The graph has no collection ${quote(name)}.${didYouMean(name, known)}`);
  }
  return new Role(rules, reading.flag(explain, `${at}.explain`) ?? false);
}

function readCollectionRule(rule: unknown, collection: Collection, at: string, reading: RulesReading): CollectionRule {
  const given = reading.object(rule, at, ["where", "hide", "write"]);
  const hidden = reading.list(given.hide, `${at}.hide`).flatMap((entry, i) => {
    const place = `${at}.hide.${i}`;
    const text = reading.text(entry, place);
    if (text === undefined) return [];
    if (SYSTEM_ATTRIBUTES[collection.kind].includes(text)) reading.problem(place, `${text} cannot be hidden.`);
    const path = reading.attributePath(text, place);
    const named = path.includes(ALL_BELOW) ? path.slice(0, path.indexOf(ALL_BELOW)) : path;
    reading.checkAttribute(named, collection, place, true);
    return [named === path ? path : [...named, ALL_BELOW]];
  });
  const hasWhere = "where" in given;
  return {
    where: hasWhere ? readRuleFilter(given.where, `${at}.where`, collection, reading) : () => ALWAYS,
    hasWhere,
    hidden,
    write: reading.flag(given.write, `${at}.write`) ?? false,
  };
}
