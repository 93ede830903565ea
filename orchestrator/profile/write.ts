import { arrowForFiles } from "../results/arrow.js";
import { writeWhole } from "../results/files.js";
import type { Profile } from "./types.js";

/** Writes JSON or, to a path that ends in .arrow, a flat table with the rest of the profile in its metadata. */
export async function writeProfile(path: string, profile: Profile): Promise<void> {
  if (!/\.arrow$/i.test(path)) return writeWhole(path, `${JSON.stringify(profile, null, 2)}\n`);
  const arrow = arrowForFiles();
  const { rows, ...about } = profile;
  const flat: Record<string, string | number>[] = rows.map(({ nanoseconds, shares, ...row }) => ({
    ...row,
    nanoseconds: nanoseconds.median,
    nanosecondsMin: nanoseconds.min,
    nanosecondsMax: nanoseconds.max,
    ...shares,
  }));
  const columns = Object.entries(flat[0]).map(([name, first]) => {
    const values = flat.map((row) => row[name]);
    return [name, arrow.vectorFromArray(values, typeof first === "string" ? new arrow.Utf8() : new arrow.Float64())];
  });
  const table = new arrow.Table(Object.fromEntries(columns));
  table.schema.metadata.set("aderdg.profile", JSON.stringify(about));
  return writeWhole(path, arrow.tableToIPC(table, "file"));
}
