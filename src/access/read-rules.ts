import { type Catalog, type Collection, SYSTEM_ATTRIBUTES } from "../catalog/catalog.js";
import { didYouMean, quote } from "../errors/did-you-mean.js";
import { ALL_BELOW } from "../json/attribute-path.js";
import { DEFAULT_LIMITS } from "../limits/limits.js";
import { ALWAYS } from "../query/filter.js";
import { readRuleFilter } from "./rule-filter.js";
import { RulesValidation } from "./rules-validation.js";
import { type CollectionRule, Role, type Rules } from "./rules.js";
import { View } from "./view.js";

/** The operator wrote the rules, and may write as many as are needed. */
const LIMITS = { ...DEFAULT_LIMITS, maxConditions: Infinity };

/** Throws every problem, each with its place below `source`. */
export function readRules(content: unknown, source: string, catalog: Catalog): Rules {
  const validation = new RulesValidation(new View(catalog, { tune: false, explain: false }), LIMITS);
  const at = `${source}: roles`;
  const roles = Object.entries(validation.object(validation.object(content, source, ["roles"]).roles, at));
  const rules = new Map(roles.map(([name, role]) => [name, readRole(role, `${at}.${name}`, validation)]));
  validation.throwIfFaulty();
  return rules;
}

function readRole(role: unknown, at: string, validation: RulesValidation): Role {
  const { collections, explain } = validation.object(role, at, ["collections", "explain"]);
  const rules = new Map<string, CollectionRule>();
  for (const [name, rule] of Object.entries(validation.object(collections, `${at}.collections`))) {
    const place = `${at}.collections.${name}`;
    const collection = validation.catalog.get(name);
    const known = validation.catalog.collections.map((each) => each.name);
    if (collection) rules.set(name, readCollectionRule(rule, collection, place, validation));
    else validation.problem(place, `The graph has no collection ${quote(name)}.${didYouMean(name, known)}`);
  }
  return new Role(rules, validation.flag(explain, `${at}.explain`) ?? false);
}

function readCollectionRule(
  rule: unknown,
  collection: Collection,
  at: string,
  validation: RulesValidation,
): CollectionRule {
  const given = validation.object(rule, at, ["where", "hide", "write"]);
  const hidden = validation.list(given.hide, `${at}.hide`).flatMap((entry, i) => {
    const place = `${at}.hide.${i}`;
    const text = validation.text(entry, place);
    if (text === undefined) return [];
    if (SYSTEM_ATTRIBUTES[collection.kind].includes(text)) validation.problem(place, `${text} cannot be hidden.`);
    const path = validation.attributePath(text, place);
    const named = path.includes(ALL_BELOW) ? path.slice(0, path.indexOf(ALL_BELOW)) : path;
    validation.checkAttribute(named, collection, place, true);
    return [named === path ? path : [...named, ALL_BELOW]];
  });
  const hasWhere = "where" in given;
  return {
    where: hasWhere ? readRuleFilter(given.where, `${at}.where`, collection, validation) : () => ALWAYS,
    hasWhere,
    hidden,
    write: validation.flag(given.write, `${at}.write`) ?? false,
  };
}
