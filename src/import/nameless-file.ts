import { randomUUID } from "node:crypto";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A temporary file to append to and read. Without a name, it is gone however the process ends. */
export async function openNameless(): Promise<FileHandle> {
  const path = join(tmpdir(), `pattern-gateway-${randomUUID()}`);
  const file = await open(path, "ax+", 0o600);
  await unlink(path);
  return file;
}
