import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { replyError } from "./replies.js";

/** scripts/bundle.mjs fills this folder. */
const FOLDER = join(__dirname, "../../dist/browser");

/** A name has no slash and one dot, so it cannot lead out of the folder. */
const ASSET_NAME = /^[a-z][a-z\d-]{0,63}\.(js|css)$/;

interface Asset {
  readonly plain: Buffer;
  readonly gzipped: Buffer;
  readonly etag: string;
}

const loaded = new Map<string, Promise<Asset | undefined>>();

async function read(name: string): Promise<Asset> {
  const plain = await readFile(join(FOLDER, name));
  const etag = `W/"${createHash("sha256").update(plain).digest("base64url")}"`;
  return { plain, gzipped: await promisify(gzip)(plain), etag };
}

function load(name: string): Promise<Asset | undefined> {
  const asset =
    loaded.get(name) ??
    read(name).catch(() => {
      // A missing asset is not cached, or guessed names would pile up.
      loaded.delete(name);
      return undefined;
    });
  loaded.set(name, asset);
  return asset;
}

/** Answers with a bundled script or style sheet, such as `graphiql.js`. */
export async function replyAsset(request: IncomingMessage, response: ServerResponse, name: string): Promise<void> {
  const asset = ASSET_NAME.test(name) ? await load(name) : undefined;
  if (!asset) return replyError(response, 404, "NOT_FOUND", "There is no such file.");

  // Names stay the same across versions, so a browser must ask each time.
  const caching = { etag: asset.etag, "cache-control": "no-cache", vary: "accept-encoding" };
  if (request.headers["if-none-match"]?.includes(asset.etag)) {
    response.writeHead(304, caching).end();
    return;
  }
  const takesGzip = /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(request.headers["accept-encoding"] ?? "");
  const body = takesGzip ? asset.gzipped : asset.plain;
  response.writeHead(200, {
    ...caching,
    ...(takesGzip && { "content-encoding": "gzip" }),
    "content-type": `text/${name.endsWith(".css") ? "css" : "javascript"}; charset=utf-8`,
    "content-length": body.length,
    "x-content-type-options": "nosniff",
  });
  response.end(body);
}
