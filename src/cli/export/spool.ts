import { randomUUID } from "node:crypto";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Holds text on disk until the header that must come before it is known. */
export class Spool {
  private constructor(private readonly file: FileHandle) {}

  static async open(): Promise<Spool> {
    const path = join(tmpdir(), `pattern-gateway-${randomUUID()}`);
    const file = await open(path, "wx+", 0o600).catch(failed);
    // An open file needs no name, and without one it is gone however the process ends.
    await unlink(path).catch(failed);
    return new Spool(file);
  }

  async add(lines: readonly string[]): Promise<void> {
    await this.file.appendFile(lines.map((line) => `${line}\n`).join("")).catch(failed);
  }

  /** All that was added, some whole lines at a time. */
  async *lines(): AsyncGenerator<string[]> {
    let rest = "";
    for await (const chunk of this.file.createReadStream({ start: 0, encoding: "utf8", autoClose: false })) {
      const lines = (chunk as string).split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() as string;
      yield lines;
    }
  }

  close(): Promise<void> {
    return this.file.close();
  }
}

function failed(error: NodeJS.ErrnoException): never {
  const message = `The export cannot keep its rows in ${tmpdir()} (${error.code}). Name another folder in TMPDIR.`;
  throw new Error(message, { cause: error });
}
