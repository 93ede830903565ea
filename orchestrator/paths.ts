import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/** The absolute path of a file that ships in the package. */
export function packagePath(...parts: string[]): string {
  return join(root, ...parts);
}
