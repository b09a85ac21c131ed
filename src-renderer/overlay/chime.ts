import { BLOCKED, type Clip } from './media';
import { atEnd, wait } from './waiting';

/** A rising major chord, in hertz. */
const NOTES = [659.25, 830.61, 987.77, 1318.51];
const APART = 0.08;
const RING = 0.8;
const SECONDS = NOTES.length * APART + RING;

let shared: AudioContext | undefined;

/** A sound that needs no file, so that an alert is heard from the start. */
export const chime = (volume: number, over: AbortSignal): Clip => ({
  seconds: SECONDS,
  async play() {
    const audio = (shared ??= new AudioContext());
    await Promise.race([audio.resume(), wait(1, over)]);
    if (audio.state !== 'running') throw new Error(BLOCKED);
    const output = new GainNode(audio, { gain: 0.25 * volume });
    output.connect(audio.destination);
    atEnd(over, () => output.disconnect());
    NOTES.forEach((frequency, index) => {
      const start = audio.currentTime + index * APART;
      const note = new OscillatorNode(audio, { type: 'triangle', frequency });
      const envelope = new GainNode(audio, { gain: 0 });
      envelope.gain
        .setValueAtTime(0, start)
        .linearRampToValueAtTime(1, start + 0.01)
        .exponentialRampToValueAtTime(0.001, start + RING);
      note.connect(envelope).connect(output);
      note.start(start);
      note.stop(start + RING);
    });
    await wait(SECONDS, over);
  },
});
