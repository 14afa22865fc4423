import { isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";
import { badData, unreadable } from "../bad-data.js";

/** A UTF-8 file's text in chunks, without its byte order mark. Other encodings are refused, not garbled. */
export async function* readText(path: string): AsyncGenerator<string> {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  try {
    for await (const bytes of createReadStream(path)) yield decoder.decode(bytes as Buffer, { stream: true });
    yield decoder.decode();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_ENCODING_INVALID_ENCODED_DATA") throw unreadable(path, error);
    throw badData({ label: path }, "The text is not UTF-8. Save the file as UTF-8.", await firstGarbledLine(path));
  }
}

async function firstGarbledLine(path: string): Promise<number> {
  // Latin-1 maps each byte to one character, so the bytes can be had back.
  const input = createReadStream(path, "latin1");
  let line = 0;
  for await (const text of createInterface({ input, crlfDelay: Infinity })) {
    line++;
    if (!isUtf8(Buffer.from(text, "latin1"))) break;
  }
  input.destroy();
  return line;
}
