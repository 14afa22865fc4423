import fc from "fast-check";
import { useEngine, warningCodes } from "./client.js";

const db = useEngine();
beforeAll(() => db.load("things", [{ _key: "a", address: { city: "Oslo" }, "address.city": "dotted" }]));

test.each<[string, unknown]>([
  ["[[1] == [1, null], {} == { a: null }, [1, null] IN [[1]]]", [true, true, true]],
  ["SORTED(['c', 'a', 'C', 'A'])", ["A", "a", "C", "c"]],
  ["['\\u00e9' == 'e\\u0301', '\\u00e9' <= 'e\\u0301', '\\u00e9' >= 'e\\u0301']", [false, true, true]],
  ["MD5('foobar')", "3858f62230ac3c915f300c664312c63f"],
  ["[CONTAINS('abc', ''), CONTAINS(123, '2')]", [false, true]],
  ["[RIGHT('a🥑', 1), RIGHT('ab', 0), SUBSTRING('🥑bc', 1, 1), CHAR_LENGTH('🥑')]", ["🥑", "", "b", 1]],
  ["['2015', '7', '2015-10', '2015-02-31'][* RETURN IS_DATESTRING(CURRENT)] ALL == true", true],
  ["['20150131', '2015-01-31T10', '2015-01-31T24:00', 5][? NONE FILTER IS_DATESTRING(CURRENT)]", true],
  ["DATE_ISO8601('2015-02-31 01:00:00.12345+01:00')", "2015-03-03T00:00:00.123Z"],
  ["[{}.constructor, { ['__proto__']: 1 }.`__proto__`, HAS({}, 'toString')]", [null, 1, false]],
  ["ATTRIBUTES(MERGE({ '__proto__': { a: 1 } }, {}))", ["__proto__"]],
  ["[[[1, 2], [3]][**], [{ a: [{ b: 1 }] }][*].a[*].b, 5[*]]", [[1, 2, 3], [[1]], []]],
  ["[0 ?: 2, 1 + 2 * 3, 3..1, NOT 1 == 2] /* comment */ // another", [2, 7, [3, 2, 1], false]],
  ["['a%b' LIKE 'a\\\\%_', 'a\\nb' LIKE 'a%', 'ab' LIKE 'a']", [true, true, false]],
  ["(FOR x IN [1, null, 1] COLLECT AGGREGATE n = COUNT_DISTINCT(x) RETURN n)", [2]],
  ["(FOR x IN [] COLLECT AGGREGATE s = SUM(x), n = COUNT(1) RETURN [s, n])", [[null, 0]]],
  ["(FOR x IN [null] COLLECT AGGREGATE s = SUM(x) RETURN s)", [0]],
  ["(FOR x IN [1, 'a'] COLLECT AGGREGATE s = SUM(x) RETURN s)", [null]],
  [
    "(FOR x IN 1..4 COLLECT k = x % 2 INTO g = x RETURN g)",
    [
      [2, 4],
      [1, 3],
    ],
  ],
  [
    "(FOR a IN 1..2 RETURN (FOR b IN 1..9 LET c = a * b SORT -b LIMIT 1, 2 RETURN c))",
    [
      [8, 7],
      [16, 14],
    ],
  ],
])("%s has the server's value", async (expression, expected) => {
  expect(await db.rows(`RETURN ${expression}`)).toEqual([expected]);
});

test.each<[string, object, number]>([
  ["RETURN @a", {}, 1551],
  ["RETURN 1", { a: 1 }, 1552],
  ["FOR x IN @@c RETURN x", { "@c": 1 }, 1553],
  ["RETURN @a +", {}, 1501],
  ["LET a = 1 LET a = 2 RETURN a", {}, 1511],
  ["FOR x IN 1 RETURN x", {}, 1563],
  ["FOR x IN 1..2 LIMIT x RETURN x", {}, 1504],
  ["FOR x IN 1..2 COLLECT k = x RETURN x", {}, 1203],
  ["RETURN things", {}, 1568],
  ["RETURN LOWER()", {}, 1541],
  ["RETURN SOUNDEX('a')", {}, 9],
  ["INSERT {} INTO things", {}, 9],
  ["FOR v IN OUTBOUND K_SHORTEST_PATHS 'a/a' TO 'a/b' things RETURN v", {}, 9],
])("%s with %j is error %d", async (query, bindVars, errorNum) => {
  expect(await db.query(query, bindVars)).toMatchObject({ errorNum });
});

test("a bound array is an attribute path, and a bound string is one name", async () => {
  const bindVars = { path: ["address", "city"], name: "address.city" };
  expect(await db.rows("FOR d IN things RETURN [d.@path, d.@name]", bindVars)).toEqual([["Oslo", "dotted"]]);
});

test("a subquery runs even in a branch that is not taken", async () => {
  expect(await db.query("RETURN false ? (FOR x IN 1 RETURN x) : 0")).toMatchObject({ errorNum: 1563 });
});

test("warnings have the server's numbers, can be capped, and can fail the query", async () => {
  const query = "RETURN [1 / 0, STARTS_WITH(1, 'a'), DATE_TIMESTAMP('no'), DATE_TIMESTAMP(null), 'a' =~ '(']";
  expect(warningCodes(await db.query(query))).toEqual([1562, 1542, 1572, 1542, 1543]);
  expect(warningCodes(await db.query(query, {}, { options: { maxWarningCount: 1 } }))).toEqual([1562]);
  expect(await db.query(query, {}, { options: { failOnWarning: true } })).toMatchObject({ errorNum: 1562 });
});

test("the quick way to order ASCII agrees with ICU", async () => {
  const strings = fc.sample(fc.string({ unit: fc.constantFrom(..."aAbB01_-/ :~éÉ"), maxLength: 4 }), 2000);
  const expected = strings.toSorted(new Intl.Collator("en", { caseFirst: "upper" }).compare);
  expect(await db.rows("FOR s IN @strings SORT s RETURN s", { strings })).toEqual(expected);
});

test.each(["(", "[", "!", "{a:", "(RETURN ", "1?1:", "1&&", "LOWER(", "[][*][", "[1][? "])(
  "endless nesting of %s is refused",
  async (opener) => {
    expect(await db.query(`RETURN ${opener.repeat(20_000)}1`)).toMatchObject({ errorNum: 1524 });
  },
);

test("an expression may be nearly 500 deep", async () => {
  expect(await db.rows(`RETURN ${"[".repeat(490)}1${"]".repeat(490)}`)).toHaveLength(1);
});

test("no sequence of tokens ends in an internal error", async () => {
  const words = `FOR IN RETURN LET FILTER SORT LIMIT COLLECT INTO ANY NOT AT LEAST OUTBOUND PRUNE things x y CURRENT
    1 'a' ' @ /* ( ) [ ] { } [* [? , . .. : ? = == && - LENGTH( null`.split(/\s+/);
  for (const tokens of fc.sample(fc.array(fc.constantFrom(...words), { maxLength: 6 }), 400)) {
    const query = `FOR x IN things RETURN x ${tokens.join(" ")}`;
    expect({ query, errorNum: (await db.query(query)).errorNum }).not.toEqual({ query, errorNum: 4 });
  }
});
