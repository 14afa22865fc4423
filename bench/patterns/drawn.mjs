/**
 * A pattern in short: a node is its collections, or those and an example; an edge is "source name target", or that and
 * more fields. Edges may repeat, as they do in Kùzu.
 */
export function drawn(nodes, edges, rest = {}) {
  return { ...part(nodes, edges), uniqueness: "NONE", ...rest };
}

export function part(nodes, edges) {
  return {
    nodes: Object.entries(nodes).map(([id, node]) => {
      const [collections, example, ...userData] = [node].flat();
      return { id, collections: collections.split("|"), where: { example, userData } };
    }),
    edges: edges.map((edge) => {
      const [text, rest] = [edge].flat();
      const [source, name, target] = text.split(" ");
      return { id: `${source}_${target}`, source, name, target, ...rest };
    }),
  };
}

export const above = (attribute, value) => ({ attribute, operator: "NUMERIC_LARGER_THAN", value });

export const apart = (left, right) => ({ left: { node: left }, comparator: "EQUALS_NOT", right: { node: right } });
