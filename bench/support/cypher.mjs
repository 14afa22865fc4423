// As much of a pattern in Kùzu's Cypher as the benchmark's patterns use.
const literal = (value) => JSON.stringify(value);

function relationship({ id, source, name, target, direction, shortest, maxHops }) {
  const hops = shortest ? `* SHORTEST 1..${maxHops}` : "";
  return `(${source})-[${id}:${name}${hops}]-${direction === "ANY" ? "" : ">"}(${target})`;
}

const conditions = ({ id, where = {}, userData = where.userData ?? [] }) => [
  ...Object.entries(where.example ?? {}).map(([name, value]) => `${id}.${name} = ${literal(value)}`),
  ...userData.map(({ attribute, value }) => `${id}.${attribute} > ${literal(value)}`),
];

function match({ nodes, edges, comparisons = [], absent = [] }) {
  const unlabelled = new Map(nodes.map(({ id, collections }) => [id, `${id}:${collections.join(":")}`]));
  const labelledOnce = (id) => {
    const text = unlabelled.get(id) ?? id;
    unlabelled.delete(id);
    return text;
  };
  const parts = edges.map((edge) =>
    relationship({ ...edge, source: labelledOnce(edge.source), target: labelledOnce(edge.target) }),
  );
  const tests = [
    ...[...nodes, ...edges].flatMap(conditions),
    ...comparisons.map(({ left, right }) => `id(${left.node}) <> id(${right.node})`),
    ...absent.map((part) => `NOT EXISTS { ${match(part)} }`),
  ];
  return `MATCH ${parts.join(", ")}${tests.length > 0 ? ` WHERE ${tests.join(" AND ")}` : ""}`;
}

export function cypherOf(pattern) {
  return [match(pattern), ...(pattern.optional ?? []).map((part) => `OPTIONAL ${match(part)}`)].join(" ");
}
