import { Database } from "arangojs";
import { ArangoError, HttpError } from "arangojs/errors";
import { Client } from "undici";
import { onAbort } from "./aborting.js";
import type { Address } from "./address.js";
import { brokenReply, toDatabaseError, unreachable } from "./database-error.js";

export interface HttpRequest {
  readonly method?: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  readonly database: string;
  /** The path lies below `/_db/{database}`, and its names are already URL-encoded. */
  readonly path: string;
  readonly search?: Record<string, string | number | boolean>;
  readonly headers?: Record<string, string>;
  /** A string is sent as it is, anything else as JSON. */
  readonly body?: unknown;
  /** Tells whether a successful reply is complete. */
  readonly isComplete?: (body: Readonly<Record<string, unknown>>) => boolean;
  /**
   * This is called with the size of each chunk of a successful reply. If it throws, the request fails with that error.
   */
  readonly onBytes?: (bytes: number) => void;
}

const CONNECT_TIMEOUT = 5000;

/**
 * One socket to one server, for one request at a time. It has a driver to itself because the driver can neither
 * abort a single request nor bound the reading of a reply: closing the socket does both.
 */
export class Socket {
  readonly #driver: Database;
  #client?: Client;
  #isConnected = false;
  #mayHaveArrived = false;
  #closedBy?: Error;

  constructor({ url, authorization, ca }: Address) {
    this.#driver = new Database({
      url,
      maxRetries: false,
      fetchOptions: { headers: { authorization } },
      agentOptions: {
        factory: (origin: string | URL) => {
          const connect = { ca, timeout: CONNECT_TIMEOUT };
          return (this.#client = new Client(origin, { connect, headersTimeout: 0, bodyTimeout: 0 })
            .on("connect", () => (this.#isConnected = this.#mayHaveArrived = true))
            .on("disconnect", () => (this.#isConnected = false)));
        },
      },
    });
  }

  get isClosed(): boolean {
    return this.#closedBy !== undefined;
  }

  /** Fails with a `DatabaseError`, or with the signal's reason. */
  async send(
    { method, database, path, search, headers, body, isComplete, onBytes }: HttpRequest,
    signal: AbortSignal,
  ): Promise<object> {
    const stopListening = onAbort(signal, () => this.close(signal.reason as Error));
    this.#mayHaveArrived = this.#isConnected;
    let hasReplyBegun = false;
    try {
      const answer = await this.#driver
        .database(database)
        .route()
        .request({
          method,
          pathname: path,
          search,
          headers,
          body,
          // The login and the query go only to the servers that were named, wherever a reply points.
          fetchOptions: { redirect: "manual" },
          beforeRequest: () => {
            if (this.#closedBy) throw this.#closedBy;
          },
          afterResponse: (_error, response) => {
            hasReplyBegun = response !== undefined;
            if (response?.status === 503 && response.headers.has("x-arango-endpoint")) throw new HttpError(response);
            if (response && onBytes) this.#countBody(response, onBytes);
          },
        });
      const reply: unknown = answer.parsedBody;
      // `fetch` keeps its response until a full garbage collection, and would keep every row with it.
      answer.parsedBody = undefined;
      if (typeof reply === "object" && reply !== null && (isComplete?.({ ...reply }) ?? true)) return reply;
      throw brokenReply();
    } catch (error) {
      if (error instanceof ArangoError) throw toDatabaseError(error);
      throw this.close(this.#failureOf(error, hasReplyBegun));
    } finally {
      stopListening();
    }
  }

  /** Ends the socket for good. Returns the first reason that it was given. */
  close(reason: Error = unreachable("the connection was closed")): Error {
    this.#closedBy ??= reason;
    this.#driver.close();
    this.#client?.destroy().catch(() => undefined);
    return this.#closedBy;
  }

  /** The driver reads a body by `json` or `text`, which would hold all of it in memory before its size is known. */
  #countBody(response: Response, onBytes: (bytes: number) => void): void {
    const text = async (): Promise<string> => {
      const chunks: Uint8Array[] = [];
      for await (const chunk of response.body as AsyncIterable<Uint8Array>) {
        try {
          onBytes(chunk.length);
        } catch (error) {
          throw this.close(error as Error);
        }
        chunks.push(chunk);
      }
      return Buffer.concat(chunks).toString();
    };
    Object.assign(response, { text, json: async (): Promise<unknown> => JSON.parse(await text()) });
  }

  #failureOf(error: unknown, hasReplyBegun: boolean): Error {
    if (error instanceof HttpError) return toDatabaseError(error);
    return hasReplyBegun ? brokenReply() : unreachable(error, !this.#mayHaveArrived);
  }
}
