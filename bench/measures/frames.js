/* global LiteGraph, LGraph, LGraphCanvas, LGraphNode */
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { canvasOf, largeDeck, launchBrowser, newPage, openEditor } from '../support/editor.js';
import { inTurns, median, startWiredeck } from '../support/processes.js';

const STOCK = createRequire(import.meta.url).resolve('litegraph.js/build/litegraph.core.js');
const FRAME_BUDGET = 1000 / 60;

/** In the page. Both canvases get `move(x, y)`, which takes the pointer that far from where it went down, and draws. */
function holdOurs(canvas, held) {
  const { stage } = canvas;
  const view = stage.picture.scene.byId.get(held);
  const from = stage.toScreen(view ? [view.x + view.width / 2, view.y + 10] : [0, 0]);
  const send = (type, x, y) =>
    canvas.dispatchEvent(
      new PointerEvent(type, {
        pointerId: 1,
        button: view ? 0 : 1,
        clientX: from.x + x,
        clientY: from.y + y,
      }),
    );
  send('pointerdown', 0, 0);
  canvas.move = (x, y) => {
    send('pointermove', x, y);
    stage.surface.draw();
  };
  canvas.layout = () => ({
    ...{ width: canvas.width, height: canvas.height, ...stage.surface.camera },
    boxes: stage.picture.scene.nodes.map(({ x, y, width, height }) => [x, y, width, height]),
    wires: stage.picture.scene.wires.map(({ from, to }) =>
      [from, to].map(({ view }) => stage.picture.scene.nodes.indexOf(view)),
    ),
  });
}

/** In the page: litegraph.js as it comes, but for its limit of 1,000 nodes, showing the same boxes and wires. */
function holdStock(canvas, { layout, drags }) {
  const { width, height, zoom, corner, boxes, wires } = layout;
  Object.assign(canvas, { width, height });
  LiteGraph.MAX_NUMBER_OF_NODES = Infinity;
  const graph = new LGraph();
  const nodes = boxes.map(([x, y, ...size]) => {
    const node = new LGraphNode('Node');
    node.addInput('In', LiteGraph.ACTION);
    node.addOutput('Out', LiteGraph.EVENT);
    return graph.add(Object.assign(node, { pos: [x, y], size }), true);
  });
  for (const [from, to] of wires) nodes[from].connect(0, nodes[to], 0);
  const view = new LGraphCanvas(canvas, graph, { skip_render: true });
  Object.assign(view.ds, { scale: zoom, offset: [-corner[0], -corner[1]] });
  canvas.move = (x, y) => {
    if (drags) nodes[drags].pos = [boxes[drags][0] + x / zoom, boxes[drags][1] + y / zoom];
    else view.ds.offset = [x / zoom - corner[0], y / zoom - corner[1]];
    view.draw(true, true);
  };
  canvas.layout = () => ({
    ...{ wires, zoom, corner: view.ds.offset.map((each) => -each) },
    boxes: nodes.map(({ pos, size }) => [pos[0], pos[1], ...size]),
  });
}

/** In the page. Reading a pixel of each canvas makes the browser rasterise all that the script has asked for. */
async function timeFrames(canvas) {
  const times = [];
  for (let frame = 1; frame <= 20; frame++) {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    const began = performance.now();
    canvas.move(10 + frame, 10 + (frame % 7));
    for (const each of document.querySelectorAll('canvas')) each.getContext('2d').getImageData(0, 0, 1, 1);
    times.push(performance.now() - began);
  }
  return times;
}

/** In the page: how many nodes, and how many wires, left a colour that the empty margin at the top lacks. */
function countDrawn(canvas) {
  const { zoom, corner, boxes, wires } = canvas.layout();
  const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  const pixels = new Uint32Array(data.buffer);
  const at = (x, y) => Math.floor((y - corner[1]) * zoom) * canvas.width + Math.floor((x - corner[0]) * zoom);
  const empty = new Set(pixels.slice(0, canvas.width * 50));
  const marked = (x, y) => at(x, y) in pixels && !empty.has(pixels[at(x, y)]);
  return {
    nodes: boxes.filter(([x, y, width, height]) => marked(x + width / 2, y + height / 2)).length,
    wires: wires.filter(([from, to]) => {
      const [[x, y, width, height], [next, nextY]] = [boxes[from], boxes[to]];
      for (let down = Math.min(y, nextY); down < Math.max(y, nextY) + height; down += 0.5 / zoom)
        if (marked((x + width + next) / 2, down)) return true;
      return false;
    }).length,
  };
}

/** Drags the node at an index, or else pans. */
async function compare(browser, size, drags) {
  const deck = largeDeck(size);
  const host = await startWiredeck(deck);
  try {
    const ours = canvasOf(await openEditor(browser, host));
    await ours.hover();
    await ours.evaluate(holdOurs, deck.nodes[drags]?.id);
    const layout = await ours.evaluate((canvas) => canvas.layout());
    const page = await newPage(browser);
    await page.setContent('<canvas></canvas>');
    await page.addScriptTag({ path: STOCK });
    const stock = page.locator('canvas');
    await stock.evaluate(holdStock, { layout, drags });
    const times = await inTurns(
      3,
      [ours, stock].map((canvas) => () => canvas.evaluate(timeFrames)),
    );
    for (const canvas of [ours, stock]) {
      const { corner, boxes } = await canvas.evaluate((each) => each.layout());
      assert.notDeepEqual(drags ? boxes[drags] : corner, drags ? layout.boxes[drags] : layout.corner);
      assert.deepEqual(await canvas.evaluate(countDrawn), { nodes: size, wires: deck.wires.length });
      await canvas.page().close();
    }
    return times.map((rounds) => median(rounds.flat()));
  } finally {
    await host.stop();
  }
}

export default async function measure() {
  const browser = await launchBrowser();
  try {
    const [pan, stockPan] = await compare(browser, 2_000);
    const [drag, stockDrag] = await compare(browser, 1_000, 509);
    const dragging = { title: 'Frame time dragging one of 1,000 nodes, all in view', unit: 'ms', ours: drag };
    return [
      {
        ...{ title: 'Frame time panning 2,000 wired nodes, all in view', unit: 'ms', ours: pan },
        ...{ against: 'stock litegraph.js', theirs: stockPan, atMost: 0.25 },
      },
      { ...dragging, against: 'stock litegraph.js', theirs: stockDrag, atMost: 1 },
      { ...dragging, against: 'a frame at 60 Hz', theirs: FRAME_BUDGET, atMost: 1 },
    ];
  } finally {
    await browser.close();
  }
}
