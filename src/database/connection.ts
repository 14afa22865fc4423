import { Database } from "arangojs";
import { GatewayError } from "../errors/gateway-error.js";
import { toDatabaseError } from "./database-error.js";

export interface ConnectionSettings {
  readonly url: string;
  readonly database?: string;
  readonly user?: string;
  readonly password?: string;
}

export interface ApiRequest {
  readonly method?: "GET" | "POST" | "PUT" | "DELETE";
  /** By default, the connection's own. */
  readonly database?: string;
  /** Milliseconds to wait for the answer to begin. */
  readonly timeout?: number;
  /** Below `/_db/{database}`, with names already URL-encoded. */
  readonly path: string;
  readonly search?: Record<string, string | number | boolean>;
  /** A string is sent as it is, anything else as JSON. */
  readonly body?: unknown;
}

// The driver's default of 3 would queue every fourth request.
const POOL_SIZE = 64;
const PING_TIMEOUT = 5000;

/** One database on an ArangoDB server. Every failure is a `DatabaseError`. */
export class Connection {
  /** Without credentials, so it can be shown. */
  readonly url: string;
  readonly database: string;
  readonly user: string;
  readonly #driver: Database;

  constructor(settings: ConnectionSettings) {
    const url = URL.canParse(settings.url) ? new URL(settings.url) : undefined;
    // The text is not repeated, as it may hold a password.
    if (!url || !/^https?:$/.test(url.protocol))
      throw new GatewayError("BAD_USER_INPUT", "The database's URL must look like http://127.0.0.1:8529.");
    this.url = url.origin + url.pathname.replace(/\/$/, "");
    this.database = settings.database ?? "_system";
    this.user = settings.user ?? (decodeURIComponent(url.username) || "root");
    const password = settings.password ?? decodeURIComponent(url.password);
    this.#driver = new Database({
      url: this.url,
      databaseName: this.database,
      poolSize: POOL_SIZE,
      // The driver's own `auth` mangles passwords that are not ASCII.
      fetchOptions: {
        headers: { authorization: `Basic ${Buffer.from(`${this.user}:${password}`).toString("base64")}` },
      },
    });
  }

  async request<Body>({
    method = "GET",
    database = this.database,
    path,
    search,
    body,
    timeout,
  }: ApiRequest): Promise<Body> {
    try {
      const response = await this.#driver
        .database(database)
        .route()
        .request({ method, pathname: path, search, body, timeout });
      return response.parsedBody as Body;
    } catch (error) {
      throw toDatabaseError(error);
    }
  }

  /** Fails unless the server answers soon, takes the login and has the database. */
  async ping(): Promise<void> {
    await this.request({ path: "/_api/version", timeout: PING_TIMEOUT });
  }

  close(): void {
    this.#driver.close();
  }
}
