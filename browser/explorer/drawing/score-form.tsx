import { type ReactElement, useState } from "react";
import { LabelledChoice } from "../controls.js";
import { asText } from "../pattern/conditions.js";
import { withFields } from "../pattern/edits.js";
import { isObject, type Json, listIn, type Path, type Placed } from "../pattern/model.js";
import { withoutStaleOrder } from "../pattern/references.js";
import { type Attribute, attributesOf } from "../server/graph-map.js";
import { usualOf } from "./conditions.js";
import type { Editing } from "./editing.js";
import { hasProblem, NumberField, Remarks, remarksAt, Tick } from "./fields.js";

/** The form shows the remarks on these itself. */
export const SCORE_FIELDS = ["search", "near"];

const MODES = [
  ["ALL_WORDS", "All of the words"],
  ["ANY_WORD", "Any of the words"],
  ["PHRASE", "The phrase"],
  ["PREFIX", "Words that begin so"],
] as const;

/** Where a place may be stored, the likeliest first. */
function placesIn(attributes: readonly Attribute[]): Json[] {
  const paths = attributes.map(({ path }) => path);
  const pairs = paths.flatMap((latitudeAttribute) => {
    const stem = /^(.*)lat(itude)?$/i.exec(latitudeAttribute)?.[1];
    const longitudeAttribute = paths.find((path) => /^(.*?)(lon|lng|long|longitude)$/i.exec(path)?.[1] === stem);
    return stem !== undefined && longitudeAttribute ? { latitudeAttribute, longitudeAttribute } : [];
  });
  const lists = attributes.filter(({ elementType }) => elementType === "NUMBER");
  return [...pairs, ...lists.map(({ path }) => ({ attribute: path.replace(/\.coordinates$/, "") }))];
}

const wordsForPlace = ({ attribute, latitudeAttribute, longitudeAttribute }: Json): string =>
  [attribute, latitudeAttribute, longitudeAttribute].filter(Boolean).map(asText).join(", ");

/** A node's `search` or `near`, with its `top`. */
export function ScoreForm({ pattern, map, remarks, edit, node }: Editing & { node: Placed }): ReactElement | null {
  const attributes = attributesOf(map, node);
  const texts = attributes.filter(({ path, type, elementType }) => (type ?? elementType) === "TEXT" && path !== "_key");
  const places = placesIn(attributes);
  // A search without words would be refused, so it waits here.
  const [waiting, setWaiting] = useState<Json>();
  const { value } = node;
  const near = isObject(value.near) ? value.near : undefined;
  const search = isObject(value.search) ? value.search : near ? undefined : waiting;
  if (value.similar || (!search && !near && texts.length + places.length === 0)) return null;

  const set = (fields: Json, what?: string): void =>
    edit(withoutStaleOrder(withFields(pattern, node.path, fields)), what);
  const at = (...path: Path): typeof remarks => remarksAt(remarks, [...node.path, ...path]);
  function setSearch(fields: Json, what?: string): void {
    const next = { ...search, ...fields };
    setWaiting({ ...next, text: "" });
    if (next.text) set({ search: next }, what);
    else if (value.search) set({ search: undefined, top: undefined }, what);
  }
  function setKind(kind: string): void {
    setWaiting(kind === "search" ? { text: "", attributes: [usualOf(texts).path] } : undefined);
    const next = kind === "near" ? { latitude: 0, longitude: 0, ...places[0] } : undefined;
    if (next || near || value.search) set({ search: undefined, near: next, top: undefined });
  }
  const coordinate = (name: string, label: string): ReactElement => (
    <NumberField
      label={label}
      value={near?.[name]}
      remarks={at("near", name)}
      onChange={(number) => edit(withFields(pattern, [...node.path, "near"], { [name]: number }), name)}
    />
  );
  const searched = listIn(search?.attributes).map(asText);

  return (
    <div role="group" aria-label="Words and places">
      <h3>Words and places</h3>
      <LabelledChoice
        label="Find by"
        value={search ? "search" : near ? "near" : ""}
        options={[
          ["", "Conditions alone"],
          ["search", "Words in a text", texts.length === 0],
          ["near", "Distance from a place", places.length === 0],
        ]}
        onChange={setKind}
      />
      {search && (
        <>
          <label className="field">
            <span>Words</span>
            <input
              aria-invalid={hasProblem(at("search", "text"))}
              value={asText(search.text)}
              onChange={({ target }) => setSearch({ text: target.value }, "search")}
            />
          </label>
          <LabelledChoice
            label="Wanted"
            value={asText(search.mode) || "ALL_WORDS"}
            options={MODES}
            onChange={(mode) => setSearch({ mode })}
          />
          <div className="field">
            <span>In</span>
            <div className="chips">
              {[...new Set([...texts.map(({ path }) => path), ...searched])].map((path) => (
                <Tick
                  key={path}
                  label={path}
                  isOn={searched.includes(path)}
                  onChange={(isOn) =>
                    setSearch({ attributes: isOn ? [...searched, path] : searched.filter((each) => each !== path) })
                  }
                />
              ))}
            </div>
          </div>
        </>
      )}
      {near && (
        <>
          <LabelledChoice
            label="Stored in"
            value={wordsForPlace(near)}
            options={places.map(wordsForPlace).map((words) => [words, words])}
            onChange={(words) => {
              const { latitude, longitude, within } = near;
              set({ near: { latitude, longitude, within, ...places.find((each) => wordsForPlace(each) === words) } });
            }}
          />
          <div className="field">
            <span>Lat., long.</span>
            <div className="row">
              {coordinate("latitude", "Latitude")} {coordinate("longitude", "Longitude")}
            </div>
          </div>
          <div className="field">
            <span>Within</span>
            <div className="row">{coordinate("within", "Greatest distance")} metres</div>
          </div>
        </>
      )}
      {Boolean(near ?? value.search) && (
        <div className="field">
          <span>Only the</span>
          <div className="row">
            <NumberField
              label="How many"
              placeholder="all"
              value={value.top}
              remarks={at("top")}
              onChange={(top) => set({ top }, "top")}
            />
            {near ? "nearest" : "best"}
          </div>
        </div>
      )}
      <Remarks remarks={SCORE_FIELDS.flatMap((name) => at(name))} />
    </div>
  );
}
