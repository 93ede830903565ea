// Tells from sbatch's messages whether it refused an array only because the queue has no room for it now.

/** The names of the limits on queued jobs: of an association, a group, an account or a QOS. */
const SUBMIT_LIMIT = /\b\w*(?:Max|Grp)Submit\w+/;
/** The words for any limit of the accounting. They may be all that sbatch says, or follow a line with the limit's name. */
const POLICY = /job submit limit/;
const OTHER_LIMIT = /\b(?:Assoc|QOS)(?:Max|Min|Grp)\w+|\bMax\w+PerAccount/;
/**
 * The controller holds as many jobs as MaxJobCount allows, counting every user's tasks and those that have just ended.
 * sbatch never names that limit. It retries for two minutes, and only its last line says how that ended.
 */
const CLUSTER_FULL = /submission failed: (?:Resource temporarily unavailable|Unable to create job record)/;

export interface FullQueue {
  /** The limit's name, if it is known. */
  limit?: string;
  /** Whether sbatch takes minutes to refuse. */
  isSlow?: boolean;
}

/** Undefined for a failure of any other kind. */
export function fullQueueIn(error: unknown): FullQueue | undefined {
  const { message } = error as Error;
  if (CLUSTER_FULL.test(message)) return { limit: "MaxJobCount", isSlow: true };
  const limit = SUBMIT_LIMIT.exec(message)?.[0];
  return limit || (POLICY.test(message) && !OTHER_LIMIT.test(message)) ? { limit } : undefined;
}
