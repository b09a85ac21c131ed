import { STATES, type StateLook } from '#shared/connection-states';

const UNREACHABLE = 'No answer. Is it running, and is this its latest link?';

/** For troubleshooting: whether the page has Wiredeck, whether Wiredeck has OBS, and what played last. */
export class Badge {
  readonly #root = document.createElement('div');
  readonly #host = this.#addLine();
  readonly #obs = this.#addLine();
  readonly #effect = this.#addLine();

  constructor() {
    this.#root.className = 'badge';
    document.body.append(this.#root);
    write(this.#host, 'Wiredeck', STATES.connecting);
  }

  /** The host's first word, which also shows that it has let the page in. */
  connected(obs: keyof typeof STATES): void {
    write(this.#host, 'Wiredeck', STATES.connected);
    write(this.#obs, 'OBS', STATES[obs]);
  }

  lost(reason?: string): void {
    write(this.#host, 'Wiredeck', { label: reason || UNREACHABLE, tone: 'error' });
    this.#obs.textContent = '';
  }

  /** The cause of a failure may hold a private address, so it is left to the editor. */
  played(worked: boolean): void {
    const time = new Date().toLocaleTimeString();
    const look: StateLook = worked
      ? { label: `Ended at ${time}`, tone: 'success' }
      : { label: `Failed at ${time}. The editor says why.`, tone: 'error' };
    write(this.#effect, 'Last effect', look);
  }

  #addLine(): HTMLElement {
    return this.#root.appendChild(document.createElement('p'));
  }
}

function write(line: HTMLElement, subject: string, { label, tone }: StateLook): void {
  line.textContent = `${subject}: ${label}`;
  line.dataset.tone = tone;
}
