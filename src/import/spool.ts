import type { FileHandle } from "node:fs/promises";
import { tmpdir } from "node:os";
import { GatewayError } from "../errors/gateway-error.js";
import { openNameless } from "./nameless-file.js";

/** Batches of texts on disk. */
export class Spool {
  #file?: FileHandle;
  #size = 0;

  /** `contents` is what a message calls the texts. */
  constructor(private readonly contents: string) {}

  /** Returns how to get them back. No text may hold a line break. */
  async put(texts: readonly string[]): Promise<() => Promise<string[]>> {
    const bytes = Buffer.from(texts.join("\n"));
    const [position, length] = [this.#size, bytes.length];
    try {
      const file = (this.#file ??= await openNameless());
      await file.appendFile(bytes);
      this.#size += length;
      return readerOf(file, position, length);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      const message = `The import cannot keep ${this.contents} in ${tmpdir()} (${code}). Set TMPDIR to a folder with room.`;
      throw new GatewayError("INTERNAL_SERVER_ERROR", message);
    }
  }

  async close(): Promise<void> {
    await this.#file?.close();
  }
}

function readerOf(file: FileHandle, position: number, length: number): () => Promise<string[]> {
  return async () => (await file.read(Buffer.alloc(length), 0, length, position)).buffer.toString().split("\n");
}
