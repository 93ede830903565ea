// All of Arrow that reads and writes files. The build joins it into dist/arrow.cjs, which arrow.ts loads.

export * from "apache-arrow";
export { FileBlock, Footer } from "apache-arrow/ipc/metadata/file";
