import { writeFileSync } from "node:fs";
import * as flechette from "@uwdata/flechette";
import { compressFrameSync } from "lz4-napi";
import polars from "nodejs-polars";
import { beforeAll, describe, expect, test } from "vitest";
import { ArrowFile } from "../../orchestrator/results/arrow-file.js";
import { openTable } from "../../orchestrator/results/tables.js";
import { pythonWith } from "./python.js";
import { scratch } from "./scratch.js";

const path = scratch();
const pyarrow = pythonWith("pyarrow");

// The longest table takes several LZ4 blocks. Its x compresses a little, its rho not at all, and its p very well.
const TABLES = [...Array.from({ length: 40 }, (_, k) => k + 2), 1000, 20_000].map((length) => ({
  x: Array.from({ length }, (_, row) => row / 8 + 0.125),
  rho: Array.from({ length }, (_, row) => 2 + Math.sin(row * row + length)),
  p: Array(length).fill(0.1),
  note: Array.from({ length }, (_, row) => `the text of row ${row}`),
}));

/** Checks that each table has the same numbers in the file that `fileOf` gives for it. */
function expectSameNumbers(fileOf) {
  for (const [k, table] of TABLES.entries()) {
    const file = new ArrowFile(fileOf(table, k));
    const batches = [...file.batches()];
    expect(file.countRows()).toBe(table.x.length);
    file.close();
    for (const name of ["x", "rho", "p"]) {
      const read = Buffer.concat(batches.map((batch) => Buffer.from(batch.getChild(name).toArray().slice().buffer)));
      expect(read.equals(Buffer.from(Float64Array.from(table[name]).buffer)), `${name} of table ${k}`).toBe(true);
    }
  }
}

function saved(bytes) {
  writeFileSync(path("table.arrow"), bytes);
  return path("table.arrow");
}

test.each(["uncompressed", "lz4", "zstd"])("tables that Polars writes as %s are read to the bit", (compression) => {
  expectSameNumbers((table) => saved(polars.DataFrame(table).writeIPC({ compression })));
});

test.each([
  ["uncompressed", undefined],
  ["lz4", flechette.CompressionType.LZ4_FRAME],
])("tables that Flechette writes as %s are read to the bit", (_, codec) => {
  const encode = (bytes) => compressFrameSync(Buffer.from(bytes));
  flechette.setCompressionCodec(flechette.CompressionType.LZ4_FRAME, { encode });
  expectSameNumbers((table) =>
    saved(flechette.tableToIPC(flechette.tableFromArrays(table), { format: "file", codec })),
  );
});

test("a changed byte in a block that Polars compressed fails the block's checksum", () => {
  const bytes = polars.DataFrame({ rho: TABLES.at(-2).rho, x: TABLES.at(-2).x }).writeIPC({ compression: "lz4" });
  bytes[4000] ^= 1;
  const file = new ArrowFile(saved(bytes));
  expect(() => [...file.batches()]).toThrow(/table.arrow is damaged.*checksum/i);
  file.close();
});

const SCRIPT = `import json, os, sys, pyarrow as pa, pyarrow.ipc as ipc
os.chdir(sys.argv[1])
def save(table, name, **options):
    with ipc.new_file(name + ".arrow", table.schema, options=ipc.IpcWriteOptions(**options)) as writer:
        writer.write_table(table, max_chunksize=15000)
for k, columns in enumerate(json.load(open("tables.json"))):
    for codec in [None, "lz4", "zstd"]:
        save(pa.table(columns), f"{codec}-current-{k}", compression=codec)
        save(pa.table(columns), f"{codec}-legacy-{k}", compression=codec, use_legacy_format=True)
        save(pa.table(columns), f"{codec}-V4-{k}", compression=codec, use_legacy_format=True, metadata_version=ipc.MetadataVersion.V4)
plain = {"x": [0, 1], "rho": [1, 2]}
save(pa.table({**plain, "p": pa.RunEndEncodedArray.from_arrays([2], [1.0])}), "run-end-encoded")
save(pa.table({**plain, "p": [1, 1], "more": pa.array([[1], [2]], pa.list_view(pa.int8()))}), "list-view")
save(pa.table({**plain, "p": [1, 1], "more": pa.array([[1], [2]], pa.large_list_view(pa.int8()))}), "large list-view")`;

describe.skipIf(pyarrow.skip)("tables that pyarrow writes (needs pyarrow)", () => {
  beforeAll(() => {
    writeFileSync(path("tables.json"), JSON.stringify(TABLES));
    pyarrow.run("-c", SCRIPT, path());
  });

  test.each(["None", "lz4", "zstd"].flatMap((codec) => ["current", "legacy", "V4"].map((framing) => [codec, framing])))(
    "with compression %s and %s framing are read to the bit",
    (codec, framing) => expectSameNumbers((_, k) => path(`${codec}-${framing}-${k}.arrow`)),
  );

  test.each(["run-end-encoded", "list-view", "large list-view"])(
    "with a %s column are refused by that name",
    (type) => {
      expect(() => openTable(path(`${type}.arrow`))).toThrow(`has a ${type} column, which aderdg does not read`);
    },
  );
});
