import { LIMITS } from '../limits';
import type { ImageValue } from './types';

export function assertImageFits({ width, height }: Omit<ImageValue, 'image'>, bytes: number): void {
  if (width * height > LIMITS.imagePixels)
    throw new Error(
      `The image is ${width}×${height}, and can have at most ${LIMITS.imagePixels / 1e6} million pixels. Scale it down.`,
    );
  if (bytes > LIMITS.imageBytes)
    throw new Error(`The image is larger than ${LIMITS.imageBytes / 1024 / 1024} MB. Scale it down.`);
}
