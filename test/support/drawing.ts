/** `nodes({ p: "Person", d: { collection: "Document", … } })` */
export const nodes = (byId: Record<string, string | object>) =>
  Object.entries(byId).map(([id, node]) => ({ id, ...(typeof node === "string" ? { collection: node } : node) }));

/** A pattern's edge, whose id is its two ends' ids. */
export const link = (source: string, name: string | undefined, target: string, rest: object = {}) => ({
  id: source + target,
  source,
  target,
  name,
  ...rest,
});

export const is = (attribute: string, operator: string, value?: unknown, rest: object = {}) => ({
  attribute,
  operator,
  value,
  ...rest,
});
