// The compiled kernels on disk. Each file ends in a checksum, since a module with one wrong byte may still load, and
// would give wrong answers. A file that fails the check counts as absent, and is compiled and written again.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { threadId } from "node:worker_threads";
import { packagePath } from "../paths.js";
import { discard, renameWithRetries } from "../runtime/rename.js";

/** Where the package keeps the modules that it ships, and others if it may write there. */
export const SHIPPED: string = packagePath("build", "kernels");

/** The start of a WebAssembly custom section (id 0) of 39 bytes: a name of 6 letters, and then the hash. */
const CHECKSUM_HEADER = Buffer.from([0, 39, 6, ...Buffer.from("sha256")]);
const CHECKSUM_BYTES = CHECKSUM_HEADER.length + 32;

/** The section that follows a module in its file. WebAssembly ignores it, so the file is still a module. */
function checksumOf(binary: Uint8Array): Buffer {
  return Buffer.concat([CHECKSUM_HEADER, createHash("sha256").update(binary).digest()]);
}

/** The package's own folder, and then the user's cache. */
export function cacheFolders(): string[] {
  try {
    const cache = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
    // An empty HOME would put it in the working directory.
    return cache === ".cache" ? [SHIPPED] : [SHIPPED, join(cache, "aderdg")];
  } catch {
    // A container's user may have neither a HOME nor an entry in passwd.
    return [SHIPPED];
  }
}

/** A module from the first folder that holds it undamaged. */
export function readCached(name: string, folders: string[] = cacheFolders()): Uint8Array | undefined {
  for (const folder of folders) {
    try {
      const file = readFileSync(join(folder, name));
      const binary = file.subarray(0, -CHECKSUM_BYTES);
      if (checksumOf(binary).equals(file.subarray(-CHECKSUM_BYTES))) return binary;
    } catch {
      // The file is absent or unreadable.
    }
  }
  return undefined;
}

/** Writes a module to the first folder that takes it. Returns false if none does. */
export function writeCached(name: string, binary: Uint8Array, folders: string[] = cacheFolders()): boolean {
  for (const folder of folders) {
    const partial = join(folder, `${name}.${process.pid}-${threadId}.partial`);
    try {
      mkdirSync(folder, { recursive: true });
      writeFileSync(partial, Buffer.concat([binary, checksumOf(binary)]));
      renameWithRetries(partial, join(folder, name));
      return true;
    } catch {
      discard(partial);
    }
  }
  return false;
}
