import type { FileHandle } from "node:fs/promises";
import { tmpdir } from "node:os";
import { openNameless } from "../../import/nameless-file.js";

/** Holds text on disk until the header that must come before it is known. */
export class Spool {
  private constructor(private readonly file: FileHandle) {}

  static async open(): Promise<Spool> {
    return new Spool(await openNameless().catch(failed));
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
