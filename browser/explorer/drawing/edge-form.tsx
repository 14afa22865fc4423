import type { ReactElement } from "react";
import { LabelledChoice } from "../controls.js";
import { asText } from "../pattern/conditions.js";
import { withFields } from "../pattern/edits.js";
import {
  collectionsOf,
  type DrawnEdge,
  edgesOf,
  endOf,
  hopsOf,
  type Json,
  nodesOf,
  type Placed,
} from "../pattern/model.js";
import { withRole } from "../pattern/parts.js";
import { everyVertexOf, skippedCollection } from "../pattern/skip.js";
import { edgesBetween } from "../server/graph-map.js";
import { titleOf } from "./captions.js";
import type { Editing } from "./editing.js";

const ROLES = [
  ["main", "Required"],
  ["optional", "Optional"],
  ["absent", "Must be absent"],
  ["present", "Required, but not shown"],
] as const;

export function EdgeForm({ pattern, map, edit, select, edge }: Editing & { edge: Placed<DrawnEdge> }): ReactElement {
  const { value } = edge;
  const set = (fields: Json, what?: string): void => edit(withFields(pattern, edge.path, fields), what);
  const nodes = nodesOf(pattern);
  const [source, target] = [endOf(nodes, edge, "source"), endOf(nodes, edge, "target")];
  const direction = asText(value.direction) || "OUTBOUND";
  const { min, max } = hopsOf(value);
  // Over several hops, any kind of edge may lead on to the other end.
  const fitting =
    source && target && max === 1
      ? [
          ...(direction === "INBOUND" ? [] : edgesBetween(map, source, target)),
          ...(direction === "OUTBOUND" ? [] : edgesBetween(map, target, source)),
        ]
      : map.edgeCollections.map(({ name }) => name);
  const vertexNames = map.vertexCollections.map(({ name }) => name);

  const hops = (name: "minHops" | "maxHops", label: string, fallback: number): ReactElement => (
    <input
      type="number"
      min={0}
      aria-label={label}
      placeholder={String(fallback)}
      value={asText(value[name])}
      onChange={({ target: field }) =>
        set({ [name]: field.value === "" ? undefined : field.valueAsNumber }, `${edge.key}.${name}`)
      }
    />
  );
  function setRole(role: string): void {
    const next = withRole(pattern, edge, role as (typeof ROLES)[number][0]);
    edit(next);
    select(edgesOf(next).find((each) => each.value === value));
  }

  return (
    <>
      <LabelledChoice
        label="Kind"
        value={collectionsOf(edge).join("/")}
        options={[["", "Any edge"], ...[...new Set(fitting)].map((name) => [name, name] as const)]}
        otherwise={titleOf(edge)}
        onChange={(name) => set({ name: name || undefined, names: undefined })}
      />
      <LabelledChoice
        label="Direction"
        value={direction}
        options={[
          ["OUTBOUND", `${value.source} → ${value.target}`],
          ["INBOUND", `${value.source} ← ${value.target}`],
          ["ANY", "Either way"],
        ]}
        onChange={(chosen) => set({ direction: chosen })}
      />
      {edge.block.role !== "counts" && !edge.block.parent?.parent && (
        <LabelledChoice label="Match" value={edge.block.role} options={ROLES} onChange={setRole} />
      )}
      <div className="field">
        <span>Hops</span>
        <div className="row">
          {hops("minHops", "Fewest hops", min)} to {hops("maxHops", "Most hops", max)}
          <label className="row">
            <input
              type="checkbox"
              checked={value.shortest === true}
              onChange={({ target: box }) =>
                set(box.checked ? { shortest: true, maxHops: max } : { shortest: undefined })
              }
            />
            Shortest
          </label>
        </div>
      </div>
      <LabelledChoice
        label="Skip"
        value={value.skip ? (skippedCollection(value.skip, vertexNames) ?? "/") : ""}
        options={[["", "Nothing"], ...vertexNames.map((name) => [name, `Each ${name} on the way`] as const)]}
        otherwise="As the JSON says"
        onChange={(name) => set(name ? { skip: everyVertexOf(name), maxHops: Math.max(2, max) } : { skip: undefined })}
      />
    </>
  );
}
