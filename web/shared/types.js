// What passes between the page, its worker and src/tab.

/** @typedef {Record<string, string | number | boolean | string[] | Record<string, string>>} Options By keyword. */

/** @typedef {{level: "note" | "warning", text: string}} Note */

/** @typedef {{client: string, web: string, subprotocol: string}} Invitation */

/**
 * @typedef {object} Model One for each method.
 * @property {string} name
 * @property {"replay" | "alignments" | "track"} method
 * @property {string} disclosure
 * @property {string[]} activities
 * @property {string} fingerprint
 * @property {string | null} invited The fingerprint in the invitation.
 */

/** @typedef {{models: Model[], has_quota: boolean}} Offer */

/** @typedef {"invitation" | "log" | "map" | "model" | "report" | "result"} FileKind */

/** @typedef {{headers: string[], rows: string[][], columns: Record<string, string | null>}} Table */

/** @typedef {{name: string, events: number, matches: string[]}} Activity */

/**
 * @typedef {object} Log
 * @property {number} cases
 * @property {number} events
 * @property {number} variants
 * @property {number} activity_count
 * @property {Activity[]} activities The commonest.
 * @property {Note[]} notes
 */

/** @typedef {{table: Table | null, log: Log | null, problem: string | null}} Reading */

/**
 * @typedef {object} Preview Part of a dry run's JSON.
 * @property {number} batches
 * @property {number} reused_variants
 * @property {{bytes_sent: number, bytes_received: number}} estimate
 * @property {{seconds_at_10_mbit: number, seconds_at_100_mbit: number}} line
 * @property {string[]} ways_to_save
 * @property {{lanes_needed: number, lanes_left: number | null, quota_is_monthly: boolean}} offer
 * @property {{model_owner: string[], log_owner: string[]}} learnt
 */

/**
 * @typedef {object} Scope
 * @property {number} cases That will be checked.
 * @property {number} unchecked_cases Set aside for their length.
 * @property {number} unmatched_cases With an activity that the model lacks.
 * @property {boolean} has_match Whether the model has any of their activities.
 */

/**
 * @typedef {object} Plan
 * @property {Preview} preview
 * @property {Scope} scope
 * @property {Note[]} warnings
 * @property {number} finished_batches
 * @property {string | null} problem Why the server would refuse it.
 */

/** @typedef {{share?: number, setback?: string}} Progress */

/** @typedef {{text: string, unavailable?: boolean, cancelled?: boolean}} Failure */

/** @typedef {{do: string, file?: File} & Record<string, unknown>} Request */

export {};
