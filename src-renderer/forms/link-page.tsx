import { useCallback, useEffect, useState, type ReactNode } from 'react';
import { z } from 'zod';
import type { Screen } from '#shared/declare/forms';
import { messageOf } from '#shared/errors';
import { Heading, Note } from './elements';
import { Form } from './form';
import { refusalOf } from './screen-feed';

const aboutSchema = z.object({ name: z.string(), icon: z.string(), description: z.string().optional() });
const startedSchema = z.object({ key: z.string() });

/** Other parameters make it another form. */
const KEPT_SESSION = `form ${location.pathname}${location.search}`;

const below = (path: string): string => `${location.pathname}/${path}`;

async function ask<T>(schema: z.ZodType<T>, address: string, method = 'GET'): Promise<T> {
  const response = await fetch(below(address), { method }).catch(() => undefined);
  if (!response) throw new Error('Wiredeck cannot be reached. Try again in a moment.');
  if (!response.ok) throw new Error((await refusalOf(response)).error);
  return schema.parse(await response.json());
}

export function LinkPage(): ReactNode {
  const [about, setAbout] = useState<z.infer<typeof aboutSchema>>();
  const [session, setSession] = useState(() => sessionStorage.getItem(KEPT_SESSION));
  const [error, setError] = useState<string>();
  const [starting, setStarting] = useState(false);
  useEffect(() => void ask(aboutSchema, 'about').then(setAbout, (cause) => setError(messageOf(cause))), []);

  async function start(): Promise<void> {
    setStarting(true);
    try {
      const { key } = await ask(startedSchema, `start${location.search}`, 'POST');
      sessionStorage.setItem(KEPT_SESSION, key);
      setSession(key);
      setError(undefined);
    } catch (cause) {
      setError(messageOf(cause));
    }
    setStarting(false);
  }

  const leaveIfAsked = useCallback(({ elements, state }: Screen) => {
    const page = elements.find((element) => element.kind === 'page');
    if (!page || state === 'waiting' || elements.some(({ kind }) => kind === 'download')) return;
    // Or the Back button would lead straight there again.
    sessionStorage.removeItem(KEPT_SESSION);
    location.assign(page.url);
  }, []);

  const startButton = about && (
    <button
      type="button"
      className="form-button"
      data-tone={session ? 'plain' : 'primary'}
      disabled={starting}
      onClick={() => void start()}
    >
      {session ? 'Start again' : 'Start'}
    </button>
  );
  const ending = (
    <>
      {error && <Note tone="error">{error}</Note>}
      {startButton}
    </>
  );
  return (
    <main className="form-page">
      <title>{about?.name ?? 'Form'}</title>
      {about && (
        <>
          <link rel="manifest" href={below(`manifest${location.search}`)} />
          <link rel="icon" href={below('icon-192.png')} />
          <link rel="apple-touch-icon" href={below('icon-192.png')} />
        </>
      )}
      {session ? (
        <>
          <h1>{about?.name ?? 'Form'}</h1>
          <Form key={session} session={session} after={ending} onScreen={leaveIfAsked} />
        </>
      ) : (
        <div className="form form-welcome">
          {about && <Heading icon={about.icon}>{about.name}</Heading>}
          {about?.description && <p className="form-about">{about.description}</p>}
          {ending}
        </div>
      )}
    </main>
  );
}
