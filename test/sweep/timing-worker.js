import { setTimeout } from "node:timers/promises";

/** Stands in for a case, to record when the pool runs it and with how many threads. */
export default async function pause({ options }) {
  const start = process.hrtime.bigint();
  await setTimeout(30);
  return { status: "finished", threads: options.threads, start, end: process.hrtime.bigint() };
}
