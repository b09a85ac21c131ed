import { expect, test } from './fixtures.js';

const say = (id, y) => ({ id, type: 'core.print', at: [640, y], values: { text: id } });
const sockets = (editor, id) =>
  editor.canvas.evaluate(
    ({ stage }, id) =>
      stage.picture.scene.byId
        .get(id)
        .face.sockets.filter(({ side }) => side === 'inputs')
        .map(({ port }) => port.id),
    id,
  );

test('a gate grows an input as it is wired, and a Switch an output for each case', async ({
  page,
  editor,
}) => {
  const nodes = [
    { id: 'go', type: 'core.button', at: [0, 0] },
    { id: 'and', type: 'logic.and', at: [320, 0] },
    { id: 'pick', type: 'logic.switch', at: [320, 200], values: { value: 'b' } },
    say('second', 200),
  ];
  await editor.launch({ deck: { nodes } });
  expect(await sockets(editor, 'and')).toEqual(['a', 'b']);
  await editor.wire('go.out', 'and.a');
  await editor.wire('go.out', 'and.b');
  expect(await sockets(editor, 'and')).toEqual(['a', 'b', 'c']);
  await editor.wire('and.true', 'pick.in');
  await editor.click('pick');
  await editor.inspector.getByLabel('Cases').click();
  await page.keyboard.type('a\nb');
  await editor.click('go');
  await editor.wire('pick.is:b', 'second.in');
  await editor.click('go', 'control');
  await expect(editor.lines).toHaveText(['second']);
});

test('an action gets an output for one result, a time-out and retries in the inspector', async ({
  page,
  editor,
}) => {
  await editor.launch({
    deck: { nodes: [{ id: 'ask', type: 'obs.request', at: [300, 0] }, say('found', 0)] },
  });
  await editor.click('ask');
  for (const [label, text] of [
    ['Output for a result', '404'],
    ['Time-out (s)', '2.5'],
    ['Retries', '3'],
  ]) {
    await editor.inspector.getByLabel(label).last().fill(text);
    await page.keyboard.press('Enter');
  }
  await editor.wire('ask.is:404', 'found.in');
  expect(await editor.node('ask')).toMatchObject({ outputs: ['is:404'], timeout: 2.5, retries: 3 });
  await editor.inspector.getByLabel('Result is 404').click();
  await editor.expectShown({ wires: [] });
});
