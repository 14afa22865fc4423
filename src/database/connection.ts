import { Database } from "arangojs";
import { toDatabaseError } from "./database-error.js";

export interface ConnectionSettings {
  readonly url: string;
  readonly database?: string;
  readonly user?: string;
  readonly password?: string;
}

export interface ApiRequest {
  readonly method?: "GET" | "POST" | "PUT" | "DELETE";
  /** Below `/_db/{database}`, with names already URL-encoded. */
  readonly path: string;
  readonly search?: Record<string, string | number | boolean>;
  /** A string is sent as it is, anything else as JSON. */
  readonly body?: unknown;
}

// The driver's default of 3 would queue every fourth request.
const POOL_SIZE = 64;

/** One database on an ArangoDB server. Every failure is a `DatabaseError`. */
export class Connection {
  /** Without credentials, so it can be shown. */
  readonly url: string;
  readonly database: string;
  readonly user: string;
  readonly #driver: Database;

  constructor(settings: ConnectionSettings) {
    const url = new URL(settings.url);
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

  async request<Body>({ method = "GET", path, search, body }: ApiRequest): Promise<Body> {
    try {
      const response = await this.#driver.route().request({ method, pathname: path, search, body });
      return response.parsedBody as Body;
    } catch (error) {
      throw toDatabaseError(error);
    }
  }

  close(): void {
    this.#driver.close();
  }
}
