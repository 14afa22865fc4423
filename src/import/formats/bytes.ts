import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { badData, unreadable } from "../bad-data.js";

const GZIP_SIGNATURE = Buffer.from([0x1f, 0x8b]);
const CHUNK_BYTES = 64 * 1024;

/** A file's bytes in chunks, unpacked if they are gzipped. The name does not decide: browsers unpack and keep it. */
export async function* readBytes(path: string): AsyncGenerator<Buffer> {
  try {
    const gzipped = await isGzipped(path);
    const file = createReadStream(path, { highWaterMark: CHUNK_BYTES });
    // A failure to read destroys the last stream too, and so reaches the loop.
    const bytes = gzipped ? pipeline(file, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined) : file;
    yield* bytes as AsyncIterable<Buffer>;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code?.startsWith("Z_")) throw unreadable(path, error);
    throw badData({ label: path }, `The gzip file is cut short or damaged (${message}).`);
  }
}

async function isGzipped(path: string): Promise<boolean> {
  const file = await open(path);
  try {
    const { buffer } = await file.read(Buffer.alloc(GZIP_SIGNATURE.length));
    return buffer.equals(GZIP_SIGNATURE);
  } finally {
    await file.close();
  }
}
