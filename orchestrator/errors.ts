/** Bad input, found before any work is lost. The command exits with status 2. */
export class InputError extends Error {
  override name = "InputError";
}

/** A run that started and could not finish. The command exits with status 1. */
export class RunError extends Error {
  override name = "RunError";
}

/** The mesh needs more memory than it may have. The solver is between base steps, so its solution can be written. */
export class MeshMemoryError extends RunError {
  override name = "MeshMemoryError";
}
