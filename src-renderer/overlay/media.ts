import { LONGEST_SECONDS, type MediaLink } from '#shared/declare/overlay';
import { atEnd, until } from './waiting';

/** Shorter than the host's patience, so that an alert can go ahead without a part that hangs. */
const LOAD_MS = 10_000;

export const BLOCKED = 'The browser blocks sound until its page is clicked. OBS does not.';

/** Something that is loaded and can be heard. */
export interface Clip {
  seconds: number;
  /** Resolves at its end. */
  play(): Promise<void>;
}

function load<E extends HTMLImageElement | HTMLMediaElement>(
  element: E,
  { url, name }: MediaLink,
  over: AbortSignal,
  milliseconds = LOAD_MS,
): Promise<E> {
  return until(over, (resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`Loading ${name} took too long.`)), milliseconds);
    element.onload = element.oncanplay = () => resolve(element);
    element.onerror = () =>
      reject(new Error(`Cannot load ${name}: it is missing, or not in a format that a browser plays.`));
    element.src = url;
    atEnd(over, () => {
      clearTimeout(timer);
      element.removeAttribute('src');
      // This silences it, and frees one of the page's limited players.
      if (element instanceof HTMLMediaElement) element.load();
    });
  });
}

export const loadAvatar = (link: MediaLink, over: AbortSignal): Promise<HTMLImageElement> =>
  load(new Image(), link, over, 3_000);

/** An address need not say which of the two it is. */
export async function loadPicture(
  link: MediaLink,
  over: AbortSignal,
): Promise<HTMLImageElement | HTMLVideoElement> {
  const deadline = performance.now() + LOAD_MS;
  try {
    return await load(new Image(), link, over);
  } catch {
    const video = Object.assign(document.createElement('video'), { preload: 'auto' });
    return load(video, link, over, deadline - performance.now());
  }
}

export function clipOf(
  element: HTMLMediaElement,
  volume: number,
  over: AbortSignal,
  warn: (text: string) => void,
): Clip {
  element.volume = volume;
  element.muted = volume === 0;
  const start = (): Promise<void> =>
    element.play().catch((error: unknown) => {
      if (!(error instanceof DOMException) || error.name !== 'NotAllowedError') throw error;
      if (element instanceof HTMLAudioElement) throw new Error(BLOCKED);
      warn(BLOCKED);
      element.muted = true;
      return element.play();
    });
  return {
    // A stream, or a recording with no index, has no length.
    seconds: Number.isFinite(element.duration) ? element.duration : LONGEST_SECONDS,
    play: () =>
      until(over, (resolve, reject) => {
        element.onended = () => resolve();
        element.onerror = () => reject(new Error('The media broke off. Its file may be damaged.'));
        start().catch(reject);
      }),
  };
}

export const loadSound = (link: MediaLink, over: AbortSignal): Promise<HTMLAudioElement> =>
  load(new Audio(), link, over);
