import { decodeJwt } from "jose";
import { useEffect, useMemo, useState } from "react";
import { ClientError } from "../../../src/client/client-error.js";
import { Api } from "../server/api.js";
import { fetchMap, type GraphMap } from "../server/graph-map.js";
import { useRequest } from "./use-request.js";

export type TokenState = "none" | "unchecked" | "accepted" | "refused";

export interface Access {
  readonly api: Api;
  /** There is a map only while the gateway accepts the caller who was given it. */
  readonly map?: GraphMap;
  readonly error?: Error;
  readonly token: string;
  readonly tokenState: TokenState;
  /** To set the same token again asks the gateway again. */
  readonly setToken: (token: string) => void;
}

const SHORTEST_WAIT = 2000;
const LONGEST_WAIT = 3_600_000;

function expiryOf(token: string): number {
  try {
    return (decodeJwt(token).exp ?? Infinity) * 1000;
  } catch {
    return Infinity;
  }
}

/** The token is held in memory only: it is in no link and no storage. */
export function useAccess(typePrefix: string): Access {
  const [caller, setCaller] = useState({ token: "" });
  const { token } = caller;
  const [refusal, setRefusal] = useState<{ of: object; error: Error }>();
  const api = useMemo(
    () =>
      new Api(typePrefix, token, (error) => setRefusal((old) => (old?.of === caller ? old : { of: caller, error }))),
    [typePrefix, caller],
  );
  const request = useRequest((signal) => fetchMap(api, signal), [api]);
  const error = refusal?.of === caller ? refusal.error : request.error;
  const map = error || request.isLoading ? undefined : request.value;

  // The gateway's clock decides when a token has expired, so the page asks it from that time on.
  useEffect(() => {
    const expiry = expiryOf(token);
    if (!map || expiry === Infinity) return;
    let timer: number;
    const wait = (): void => {
      timer = window.setTimeout(check, Math.min(Math.max(expiry - Date.now(), SHORTEST_WAIT), LONGEST_WAIT));
    };
    const check = (): void => {
      api.ask("{ result: __typename }", {}).catch(() => undefined);
      wait();
    };
    wait();
    return () => clearTimeout(timer);
  }, [api, map]);

  const isRefused = error instanceof ClientError && ["UNAUTHENTICATED", "FORBIDDEN"].includes(error.code);
  const tokenState = !token ? "none" : map ? "accepted" : isRefused ? "refused" : "unchecked";
  return { api, map, error, token, tokenState, setToken: (next) => setCaller({ token: next }) };
}
