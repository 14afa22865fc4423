import { isUtf8 } from "node:buffer";
import { printParseErrorCode, visit } from "jsonc-parser";
import { quote } from "../errors/did-you-mean.js";
import { isLongInteger } from "../import/formats/numbers.js";

/** The parser, and GraphQL after it, recurse once or more for each level. */
const MOST_LEVELS = 500;

const FAULTS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: "Write names and text in straight double quotes, and true, false and null in lower case",
  PropertyNameExpected: "A name in double quotes is expected",
  ValueExpected: "A value is expected",
  ColonExpected: "A colon is expected",
  CommaExpected: "A comma is expected",
  CloseBraceExpected: "A closing } is expected",
  CloseBracketExpected: "A closing ] is expected",
  EndOfFileExpected: "The file is expected to end here",
  UnexpectedEndOfComment: "This comment is never closed",
  UnexpectedEndOfString: "This text has no closing quote on its line",
  UnexpectedEndOfNumber: "This number is cut short",
  InvalidUnicode: "\\u needs four hexadecimal digits",
  InvalidEscapeCharacter: "Write a backslash in text as \\\\",
  InvalidCharacter: "Write a control character in text as an escape, such as \\t",
};

/** UTF-8 or UTF-16, with or without a byte order mark. Anything else is refused, not garbled. */
export function decodeText(bytes: Buffer, file: string): string {
  const advice = "Save the file as UTF-8.";
  // JSON and SDL start with an ASCII character, which in UTF-16 has one zero byte.
  const start = bytes.toString("hex", 0, 4);
  if (/^(0000|.{4}0000)/.test(start)) throw new Error(`${file}: The text is neither UTF-8 nor UTF-16. ${advice}`);
  const encoding = /^(fffe|..00)/.test(start) ? "UTF-16LE" : /^(feff|00)/.test(start) ? "UTF-16BE" : "UTF-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    const line = encoding === "UTF-8" ? `, line ${firstGarbledLine(bytes)}` : "";
    throw new Error(`${file}${line}: The text is not valid ${encoding}. ${advice}`, { cause: error });
  }
}

function firstGarbledLine(bytes: Buffer): number {
  const lines = bytes.toString("latin1").split(/\r\n?|\n/);
  return 1 + lines.findIndex((line) => !isUtf8(Buffer.from(line, "latin1")));
}

/** JSON with comments and trailing commas. As in data files, an integer that would be rounded becomes text. */
export function parseLenientJson(text: string, file: string): unknown {
  const fault = (line: number, column: number, message: string): Error =>
    new Error(`${file}, line ${line + 1}, column ${column + 1}: ${message}.`);
  const top: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [];
  let key = "";
  const add = (value: unknown): void => {
    const parent = open.at(-1) ?? top;
    if (Array.isArray(parent)) parent.push(value);
    else parent[key] = value;
  };
  const begin = (container: (typeof open)[number], line: number, column: number): void => {
    add(container);
    if (open.push(container) > MOST_LEVELS) throw fault(line, column, `More than ${MOST_LEVELS} brackets are open`);
  };

  visit(
    text,
    {
      // With no prototype, `__proto__` is a key like any other.
      onObjectBegin: (_at, _length, line, column) =>
        begin(Object.create(null) as Record<string, unknown>, line, column),
      onArrayBegin: (_at, _length, line, column) => begin([], line, column),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty(name, _at, _length, line, column) {
        if (name in (open.at(-1) as object)) throw fault(line, column, `The key ${quote(name)} is given twice`);
        key = name;
      },
      onLiteralValue(value: unknown, at, length) {
        const written = text.slice(at, at + length);
        add(isLongInteger(written) ? written : value);
      },
      onError(code, at, length, line, column) {
        const found = length > 0 ? quote(text.slice(at, at + length)) : "the end of the file";
        throw fault(
          line,
          column,
          `This is not JSON, at ${found}. ${FAULTS[printParseErrorCode(code)] ?? "It is malformed"}`,
        );
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return top[0];
}
