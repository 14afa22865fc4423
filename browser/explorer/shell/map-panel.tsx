import { type ReactElement, useState } from "react";
import { Dot, ignoreSecondClick } from "../controls.js";
import { type Collection, colourOf, type GraphMap } from "../server/graph-map.js";

interface Props<Example> {
  readonly map: GraphMap;
  readonly examples: readonly Example[];
  readonly onAdd: (collection: string) => void;
  readonly onExample: (example: Example) => void;
}

const FEW_COLLECTIONS = 16;

export function MapPanel<Example extends { readonly title: string }>({
  map,
  examples,
  onAdd,
  onExample,
}: Props<Example>): ReactElement {
  const [search, setSearch] = useState("");
  const found = (all: readonly Collection[]): Collection[] =>
    all.filter(({ name }) => name.toLowerCase().includes(search.toLowerCase()));
  const end = (names: readonly string[]): string => names.join(", ") || "any";
  return (
    <nav className="map" aria-label="The graph" onClickCapture={ignoreSecondClick}>
      {map.vertexCollections.length + map.edgeCollections.length > FEW_COLLECTIONS && (
        <input
          type="search"
          aria-label="Find a collection"
          placeholder="Find a collection"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
      )}
      <h2>Vertices</h2>
      {found(map.vertexCollections).map(({ name, count }) => (
        <button
          key={name}
          className="entry"
          aria-label={`Add ${name}`}
          title={`Add ${name} to the pattern`}
          onClick={() => onAdd(name)}
        >
          <Dot colour={colourOf(map, name)} />
          <span className="name">{name}</span>
          <span className="figure">{count.toLocaleString("en-US")}</span>
          <span className="plus">+</span>
        </button>
      ))}
      {map.vertexCollections.length === 0 && <p className="hint">There are no collections to see.</p>}
      {map.edgeCollections.length > 0 && <h2>Edges</h2>}
      {found(map.edgeCollections).map(({ name, count, from, to }) => (
        <div key={name} className="entry joins">
          <span className="name">{name}</span>
          <span className="figure">{count.toLocaleString("en-US")}</span>
          <span className="hint">
            {end(from)} → {end(to)}
          </span>
        </div>
      ))}
      {examples.length > 0 && <h2>Try</h2>}
      {examples.map((example) => (
        <button key={example.title} className="entry example" onClick={() => onExample(example)}>
          {example.title}
        </button>
      ))}
    </nav>
  );
}
