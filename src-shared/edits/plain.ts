import { castDraft, current, isDraft } from 'immer';

/** A draft as it stands now. Reading much of a draft is slow, and moving parts of one about is unsafe. */
export const plain = <T>(value: T): T => (isDraft(value) ? current<T>(castDraft(value)) : value);
