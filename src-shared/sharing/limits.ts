export const SHARE_EXTENSION = 'deckshare';

export const SHARE_LIMITS = {
  /** Of all that one share carries. */
  mediaBytes: 48 * 1024 * 1024,
  mediaFiles: 500,
  fileBytes: 80 * 1024 * 1024,
};
