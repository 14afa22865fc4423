import type { ReactElement } from "react";
import { CopyButton, Failure, Notice } from "../controls.js";
import { TYPING_PAUSE, useRequest } from "../hooks/use-request.js";
import type { Pattern } from "../pattern/model.js";
import type { Api } from "../server/api.js";
import { fetchArguments, fetchExplanation, operationWith } from "../server/explanation.js";

interface Props {
  readonly api: Api;
  readonly pattern: Pattern;
}

const SELECTION = `    totalCount
    paths {
      vertices { _id _document }
      edges { _id _from _to }
    }
    pageInfo { hasNextPage endCursor }`;

function Code({ title, text }: { title: string; text: string }): ReactElement {
  return (
    <section className="code">
      <div className="row">
        <h3>{title}</h3>
        <CopyButton text={() => text}>Copy</CopyButton>
      </div>
      <pre role="figure" aria-label={title}>
        {text}
      </pre>
    </section>
  );
}

export function GraphqlView({ api, pattern }: Props): ReactElement {
  const { value: args, error } = useRequest(
    (signal) => fetchArguments(api, pattern, signal),
    [api, pattern],
    TYPING_PAUSE,
  );
  if (!args || error) return error ? <Failure error={error} /> : <Notice title="Writing the operation…" />;
  return (
    <div className="scroll columns">
      <Code title="Operation" text={operationWith(api, api.field("patternQuery"), args, SELECTION)} />
      <Code title="Variables" text={JSON.stringify(args, null, 2)} />
    </div>
  );
}

export function AqlView({ api, pattern }: Props): ReactElement {
  const { value, error } = useRequest((signal) => fetchExplanation(api, pattern, signal), [api, pattern], TYPING_PAUSE);
  if (!value || error) return error ? <Failure error={error} /> : <Notice title="Planning…" />;
  return (
    <div className="scroll columns">
      <div>
        <h3>Steps</h3>
        <ol>
          {value.steps.map((step, i) => (
            <li key={i}>{step}</li>
          ))}
        </ol>
        <h3>Advice</h3>
        {value.advice.length === 0 && <p className="hint">There is none for this pattern.</p>}
        {value.advice.map(({ message, command }, i) => (
          <p key={i} className="remark warning">
            {message} {command && <code>{command}</code>}
          </p>
        ))}
      </div>
      <div>
        <Code title="Query" text={value.aql} />
        <Code title="Bind variables" text={JSON.stringify(value.bindVars, null, 2)} />
      </div>
    </div>
  );
}
