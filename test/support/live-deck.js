import { testHost } from './host';

/** A host with one deck, and what the editor does and sees in it. */
export async function liveDeck(options, start = testHost) {
  const host = await start(options);
  const [{ id: deckId }] = (await host.workspace.follow().next()).value.decks;
  const call = (name, input) => host.rpc.decks[name]({ deckId, ...input });
  const status = async (path) => {
    const updates = host.workspace.get(deckId).follow();
    const { activity } = (await updates.next()).value;
    await updates.return();
    return new Map(activity.nodes).get(path);
  };
  return {
    ...host,
    deckId,
    call,
    status,
    result: async (path) => (await status(path))?.result,
    edit: (...edits) => call('edit', { edits }),
    press: (path, value) => call('press', { path, value }),
    async restart() {
      await host.close();
      return liveDeck({ dataFolder: host.dataFolder }, start);
    },
  };
}
