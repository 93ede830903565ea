import { mkdirSync } from "node:fs";
import { dirname, extname } from "node:path";
import { InputError } from "../errors.js";
import { listWords } from "../problem/suggest.js";
import { causeOf, writeWhole } from "./files.js";
import { isFolder } from "./solution.js";

/** Which of these formats a file's ending names. Any other ending is refused. */
export function formatOfName<Format extends string>(path: string, formats: readonly Format[]): Format {
  const format = formats.find((ending) => extname(path).toLowerCase() === `.${ending}`);
  if (format && !isFolder(path)) return format;
  const endings = listWords(formats.map((ending) => `.${ending}`));
  throw new InputError(`cannot write ${path}: ${format ? "it is a folder" : `its name must end in ${endings}`}.`);
}

/** The name of one of a series of files: "flow.png" gives "flow-0003.png". */
export function numbered(path: string, number: number, ending = extname(path)): string {
  return `${path.slice(0, path.length - extname(path).length)}-${String(number).padStart(4, "0")}${ending}`;
}

/** Writes a file whole or not at all, in a folder that is made if need be. */
export async function writeInFolder(path: string, content: Parameters<typeof writeWhole>[1]): Promise<void> {
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw new InputError(`cannot make the folder of ${path}: ${causeOf(error)}.`);
  }
  await writeWhole(path, content);
}
