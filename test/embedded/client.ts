import { startEngine, type EngineOptions, type RunningEngine } from "../../src/embedded/index.js";

export interface Answer {
  status: number;
  body: any;
}

/** Plain HTTP to one database of an engine. */
export class Client {
  constructor(public url = "") {}

  async send(method: string, path: string, body?: unknown): Promise<Answer> {
    const text = typeof body === "string" || body == null ? body : JSON.stringify(body);
    const response = await fetch(this.url + path, { method, body: text });
    return { status: response.status, body: await response.json() };
  }

  /** The whole answer to a query, or the error. */
  async query(query: string, bindVars: object = {}, rest: object = {}): Promise<any> {
    return (await this.send("POST", "/_api/cursor", { query, bindVars, batchSize: 1e6, ...rest })).body;
  }

  async rows(query: string, bindVars: object = {}): Promise<any[]> {
    const answer = await this.query(query, bindVars);
    if (answer.error) throw new Error(`${answer.errorNum}: ${answer.errorMessage}`);
    return answer.result;
  }

  /** Creates the collection if need be, and fills it. */
  async load(name: string, documents: object[], type = "_from" in (documents[0] ?? {}) ? 3 : 2): Promise<void> {
    await this.send("POST", "/_api/collection", { name, type });
    const { body } = await this.send("POST", `/_api/import?collection=${name}&type=list&complete=true`, documents);
    if (body.error) throw new Error(body.errorMessage);
  }

  async createDatabase(name: string): Promise<Client> {
    await this.send("POST", "/_api/database", { name });
    return new Client(`${this.url}/_db/${name}`);
  }
}

/** An engine that runs for the tests of the enclosing block. */
export function useEngine(options?: EngineOptions): Client {
  const client = new Client();
  let engine: RunningEngine;
  beforeAll(async () => {
    engine = await startEngine(options);
    client.url = engine.url;
  });
  afterAll(() => engine.close());
  return client;
}

export function warningCodes(answer: any): number[] {
  return answer.extra.warnings.map((warning: any) => warning.code);
}
