import { type ReactElement, useState } from "react";
import { Choice } from "../controls.js";
import {
  askedAs,
  asText,
  type AttributeType,
  operatorOf,
  operatorsFor,
  takesList,
  takesNothing,
  TYPES,
  valueFields,
  valueText,
  wordsFor,
} from "../pattern/conditions.js";
import { appended, withFields } from "../pattern/edits.js";
import { changed, type Condition, type Placed } from "../pattern/model.js";
import { type Attribute, attributesOf } from "../server/graph-map.js";
import type { Editing } from "./editing.js";

function blankFor({ path, type }: Attribute, as = askedAs(type)): Condition {
  const [operator] = operatorsFor(as, type === null);
  return { attribute: path, attributeType: as, operator, value: as === "BOOLEAN" ? "true" : "", values: undefined };
}

export function Conditions({ pattern, map, edit, element }: Editing & { element: Placed }): ReactElement {
  const attributes = attributesOf(map, element);
  const list = [...element.path, "userData"];
  const usual = (attributes.find(({ path }) => /^(name|title|label)$/i.test(path)) ?? attributes[0]) as Attribute;
  return (
    <div role="group" aria-label="Conditions">
      <h3>Conditions</h3>
      {element.value.userData?.map((condition, i) => (
        <Row
          key={i}
          condition={condition}
          attributes={attributes}
          set={(fields, isTyping) =>
            edit(withFields(pattern, [...list, i], fields), isTyping ? `${element.key} ${i}` : undefined)
          }
          remove={() => edit(changed(pattern, [...list, i], () => undefined))}
        />
      ))}
      <button onClick={() => edit(appended(pattern, list, blankFor(usual)))}>Add a condition</button>
    </div>
  );
}

interface RowProps {
  readonly condition: Condition;
  readonly attributes: readonly Attribute[];
  readonly set: (fields: Condition, isTyping?: boolean) => void;
  readonly remove: () => void;
}

function Row({ condition, attributes, set, remove }: RowProps): ReactElement {
  const named = (path: string): Attribute => attributes.find((each) => each.path === path) ?? { path, type: null };
  const attribute = named(condition.attribute ?? "");
  const type = TYPES.find((each) => each === asText(condition.attributeType).toUpperCase()) ?? askedAs(attribute.type);
  const operator = operatorOf(condition);
  return (
    <div className="condition">
      <Choice
        label="Attribute"
        value={attribute.path}
        options={attributes.map(({ path }) => [path, path])}
        onChange={(path) => set(blankFor(named(path)))}
      />
      <Choice
        label="Operator"
        value={operator}
        options={operatorsFor(type, attribute.type === null).map((each) => [each, wordsFor(each)])}
        otherwise={wordsFor(operator)}
        onChange={(chosen) =>
          set({ operator: chosen, attributeType: type, ...valueFields(chosen, valueText(condition)) })
        }
      />
      <button className="quiet" aria-label="Remove the condition" onClick={remove}>
        ✕
      </button>
      {!takesNothing(operator) && (
        <div className="row">
          {attribute.type === null && (
            <Choice
              label="Type"
              value={type}
              options={TYPES.map((each) => [each, each.toLowerCase()])}
              onChange={(chosen) => set(blankFor(attribute, chosen as AttributeType))}
            />
          )}
          <Value
            type={type}
            operator={operator}
            stored={valueText(condition)}
            onChange={(text) => set({ attributeType: type, ...valueFields(operator, text) }, true)}
          />
        </div>
      )}
    </div>
  );
}

interface ValueProps {
  readonly type: AttributeType;
  readonly operator: string;
  readonly stored: string;
  readonly onChange: (text: string) => void;
}

function Value({ type, operator, stored, onChange }: ValueProps): ReactElement {
  // A list is stored without the comma that has just been typed.
  const [typed, setTyped] = useState(stored);
  if (type === "BOOLEAN") {
    return (
      <Choice
        label="Value"
        value={stored}
        options={["true", "false"].map((each) => [each, each])}
        onChange={onChange}
      />
    );
  }
  const isList = takesList(operator);
  return (
    <input
      aria-label="Value"
      type={type === "DATE" && !isList && /^(\d{4}-\d\d-\d\d)?$/.test(stored) ? "date" : "text"}
      inputMode={type === "NUMBER" && !isList ? "decimal" : undefined}
      placeholder={isList ? "One, another, …" : type === "NUMBER" ? "A number" : "A value"}
      value={valueText(valueFields(operator, typed)) === stored ? typed : stored}
      onChange={({ target }) => {
        setTyped(target.value);
        onChange(target.value);
      }}
    />
  );
}
