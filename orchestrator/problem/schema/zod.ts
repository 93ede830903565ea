// The part of zod that the schema uses. The build puts a copy of just that in this module's place: the whole package
// takes a tenth of a second to load.

export type { core, infer, ZodMiniType } from "zod/mini";
export {
  array,
  boolean,
  custom,
  gt,
  gte,
  literal,
  lte,
  minLength,
  NEVER,
  number,
  optional,
  pipe,
  prefault,
  record,
  refine,
  strictObject,
  string,
  transform,
  tuple,
  union,
  unknown,
} from "zod/mini";
