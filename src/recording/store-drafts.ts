import { logIdOf } from '../logs/log.js';
import { quote } from '../values/invalid.js';
import type { Appended } from './append.js';
import type { Draft } from './draft.js';
import type { RecordResult } from './results.js';

type Commit = (drafts: readonly Draft[]) => Promise<Appended[]>;

/** Commits drafts, and then, outside the head's lock, finds the conflicts that are duplicates under earlier rules. */
async function commitAndCompare(drafts: readonly Draft[], commit: Commit): Promise<Appended[]> {
  const appended = drafts.length > 0 ? await commit(drafts) : [];
  for (const [index, result] of appended.entries()) {
    if (result.status !== 'CONFLICT') continue;
    const [draft, { log }] = [drafts[index] as Draft, result.match];
    // An erased log has no content hash, so only its ID and its time are left to recognise it by.
    const isSame = log.contentHash
      ? await draft.matchesFormerHash?.(result.match)
      : log.occurredAt === draft.occurredAt;
    if (isSame) result.status = 'DUPLICATE';
  }
  return appended;
}

/** The draft to store instead, if the log that has this draft's own ID is a different event. */
function alternateOf(draft: Draft, result: Appended): Draft | undefined {
  if (result.status !== 'CONFLICT' || result.match.id !== draft.id) return undefined;
  return result.match.log.occurredAt === draft.occurredAt ? undefined : draft.alternate?.draft();
}

const READ_DIFFERENTLY =
  'An earlier release imported some of these records and read them differently. The stored logs stay as they are.';

function resultOf({ accountId, id, hasUniqueId }: Draft, result: Appended, imported: boolean): RecordResult {
  const { status, sequence } = result;
  if (result.status !== 'CONFLICT') return { status, id: logIdOf({ accountId, sequence }) };
  // A derived ID is a hash of the source's record, so it is unique too.
  const { match } = result;
  const isSameRecord = match.isFormer || match.id.unkeyed !== undefined || (hasUniqueId && match.id === id);
  if (imported && result.isFormatOne && isSameRecord) {
    return { status: 'DUPLICATE', id: logIdOf({ accountId, sequence }), message: READ_DIFFERENTLY };
  }
  const note = imported ? '. The stored log stays as it is' : '';
  return { status, message: `eventId: ${quote(match.id.stored)} is already stored with other content${note}` };
}

/**
 * Returns a function that stores drafts and resolves to their results. Records that need their alternate IDs follow in
 * a second commit. If that one fails, calling the function again repeats only that commit.
 */
export function draftStore(drafts: readonly Draft[], commit: Commit, imported: boolean): () => Promise<RecordResult[]> {
  let appended: Appended[] | undefined;
  return async () => {
    const first = (appended ??= await commitAndCompare(drafts, commit));
    const alternates = drafts.map((draft, index) => alternateOf(draft, first[index] as Appended));
    const second = await commitAndCompare(
      alternates.filter((it) => it !== undefined),
      commit,
    );
    let next = 0;
    return drafts.map((draft, index) =>
      resultOf(draft, (alternates[index] ? second[next++] : first[index]) as Appended, imported),
    );
  };
}
