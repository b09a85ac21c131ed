import type { Cancel, Clock } from '../clock';
import type { Chain, DeckEvent, LogLevel } from '../event';
import type { JsonObject } from '../json';
import type { ForeignDatabase } from './database';
import type { Fields, Values } from './fields';
import type { Forms } from './forms';
import type { Overlays } from './overlay';
import type { Permission } from './permission';
import type { Records, RecordWriter, TableSchema } from './records';
import type { Web } from './web';

export interface OutgoingChat {
  text: string;
  /** Empty means the connection's first channel. */
  channel: string;
  /** The id of the message that this one answers. */
  replyTo?: string;
}

export interface Answer {
  status: number;
  contentType: string;
  body: string;
}

/** All refuse a path outside the folders that decks may use, and reject with a message for the user. */
export interface Files {
  read(path: string, maxBytes: number): Promise<Uint8Array>;
  /** Gives the real path of a file that may be read, for one too large to hold. */
  locate(path: string): Promise<string>;
  /** Replaces the file atomically, makes the folders that it needs, and gives its full path. */
  write(path: string, content: Uint8Array): Promise<string>;
  /** Likewise, but adds to the end, in the file's own encoding. */
  append(path: string, text: string, asLine: boolean): Promise<string>;
}

export interface Hotkeys {
  /** Has presses of these keys sent to all decks, until it is cancelled. `report` hears whether that works, and why not. */
  hold(hotkey: string, report: (error?: string) => void): Cancel;
}

/** The outside world, as a node sees it. The engine passes it along without looking inside. */
export interface Services {
  files: Files;
  forms: Forms;
  hotkeys: Hotkeys;
  web: Web;
  overlays: Overlays;
  /** A simulation cannot change them. It finds none, except in the editor's dry run. */
  records: Records;
  /** Takes the place of `records` in a run that a change to one led to, so that a circle of changes is noticed. */
  recordsFollowing?(chain: Chain, writer: RecordWriter): Records;
  /** The open deck that the node is in. A simulation has none. */
  deck?: { id: string; mayFetch(): boolean };
  /** What a Button, Toggle or Slider shows has changed. */
  controlsChanged?(): void;
  /** The source of a node's `context.random`. A simulation gives the same series each time. */
  random(): number;
  /** The live session with a service. Throws at once, saying why, when there is none. */
  session(serviceId: string): Session<unknown>;
  /** Those of the connected databases, each named `service:table`. A simulation has none. */
  databaseTables?(): TableSchema[];
  /** The chats that can be sent to right now. */
  chats(): { platform: string; sender: string | undefined }[];
  /** An empty `platform` means the first chat that can send. */
  sendChat(platform: string, message: OutgoingChat): Promise<void>;
  /** Gives `false` when that request is no longer waiting. */
  answer(ticket: number, answer: Answer): boolean;
}

/** Trying again cannot help until the user changes something, as with a wrong password. */
export class SetupError extends Error {}

/** A certificate that the dialog offers to trust. */
export interface PresentedCertificate {
  /** Why it was refused. */
  problem: string;
  /** Where the user finds the true fingerprint. */
  compare: string;
  /** The setting that takes the fingerprint. */
  setting: string;
  /** SHA-256. */
  fingerprint: string;
  subject: string;
  issuer: string;
  validTo: string;
}

export class UntrustedCertificate extends SetupError {
  constructor(
    message: string,
    readonly certificate: PresentedCertificate,
  ) {
    super(message);
  }
}

/** What a service keeps for as long as the host runs, across reconnections. */
export interface ServiceContext {
  clock: Clock;
  records: Records;
  /** Encrypted storage of the service's own, for tokens. `get` sees a change at once; `set` resolves when it is on disk. */
  secrets: {
    get(name: string): string | undefined;
    set(name: string, value: string | undefined): Promise<void>;
  };
  log(level: LogLevel, text: string): void;
  /** Has the session's `summary`, `brief` and `shortfall` read again, and the value nodes that need the service. */
  changed(): void;
}

/** What does not work although the service is connected. */
export interface Shortfall {
  warning?: string;
  missing?: Permission[];
}

/** One attempt to connect, and the connection that follows from it. */
export interface Link {
  /** Aborts when the link is over for any reason, even mid-handshake. Close sockets and timers then. */
  signal: AbortSignal;
  /** The Test button opened it, maybe beside a live link. */
  trial?: boolean;
  /** An event whose `id` was seen recently, on this link or an earlier one, is dropped. */
  emit(event: DeckEvent, id?: string): void;
  /** The supervisor ends the link and tries again, unless the reason is a `SetupError`. */
  lost(reason: Error): void;
}

export interface Description {
  /** For the dialog: "OBS 30.1" or "#channel as bot". */
  summary: string;
  /** A few words that the status bar shows in place of "Connected". */
  brief?: string;
}

export interface Session<Client> extends Description {
  client: Client;
  sendChat?: (message: OutgoingChat) => Promise<void>;
  /** `sendChat` can only say why it cannot send, so a message for no particular platform goes elsewhere. */
  readOnly?: boolean;
  /** The login or user id that sent messages appear under, by which a relay knows its echoes. */
  sender?: string;
  shortfall?: () => Shortfall;
  database?: ForeignDatabase;
  /** For a service whose things have numbers and tags. */
  tagsOf?: (id: number, signal: AbortSignal) => Promise<string[]>;
}

export interface SignInPrompt {
  /** Empty when the service's own program asks the user. */
  url: string;
  /** Empty when opening the link is all there is to do. */
  code: string;
}

export interface Driver<Settings, Client> {
  /** Resolves when the connection works. Rejects with a message that names the cause and the remedy. */
  connect(settings: Settings, link: Link): Promise<Session<Client>>;
  account?: {
    name(): string | undefined;
    signIn(settings: Settings, prompt: (prompt: SignInPrompt) => void, signal: AbortSignal): Promise<void>;
    signOut(settings: Settings): Promise<void>;
  };
}

/** What the value nodes that need a service depend on, as others do on a variable's name. */
export const stateOfService = (id: string): string => `\0${id}`;

/** What a node `needs` when any chat platform will do. */
export const ANY_CHAT = 'chat';

export interface ServiceInfo {
  /** Also the `<SERVICE>` of `WIREDECK_<SERVICE>_<FIELD>`, and the `platform` of its chat events. */
  id: string;
  title: string;
  description: string;
  icon: string;
  /** Services of one category stand together in the Connections menu. */
  category?: string;
  /** Says in the dialog which of its interfaces is unofficial, and so may stop working. */
  caution?: string;
  /** Nodes that the add menu offers with values filled in for this service, such as "Kick Command". */
  presets?: { title: string; description: string; type: string; values: JsonObject }[];
  /** It is a chat platform. */
  chat?: boolean;
  /** For a service with an account: why and how to sign in, and the settings that this needs. */
  signIn?: { purpose: string; fields: string[]; steps: { text: string; url?: string }[] };
}

interface ServiceSpec<F extends Fields, Client> extends ServiceInfo {
  settings: F;
  /** Called at first use. Import the service's library in here, so that an unused one costs nothing. */
  load(context: ServiceContext): Promise<Driver<Values<F>, Client>>;
}

export interface ServiceHandle<Client> {
  id: string;
  /** Throws at once, saying why, when the service is not connected. */
  client(services: Services): Client;
}

export interface ServiceDefinition<Client = unknown> extends ServiceInfo, ServiceHandle<Client> {
  settings: Fields;
  load(context: ServiceContext): Promise<Driver<JsonObject, Client>>;
}

export function defineService<F extends Fields, Client>(
  spec: ServiceSpec<F, Client>,
): ServiceDefinition<Client> {
  // The supervisor holds sessions of every service alike. This gives each client its type back.
  const clients = new WeakMap<Session<unknown>, Client>();
  return {
    ...spec,
    async load(context) {
      const driver: Driver<JsonObject, Client> = await spec.load(context);
      return {
        account: driver.account,
        async connect(settings, link) {
          const session = await driver.connect(settings, link);
          clients.set(session, session.client);
          return session;
        },
      };
    },
    client(services) {
      const client = clients.get(services.session(spec.id));
      if (client === undefined) throw new Error(`${spec.title} is not connected.`);
      return client;
    },
  };
}
