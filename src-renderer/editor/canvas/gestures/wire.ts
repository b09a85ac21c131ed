import { mismatch } from '#shared/deck/ports';
import type { Point, Wire } from '#shared/deck/schema';
import { sameWire } from '#shared/deck/wires';
import type { Edit } from '#shared/edits/schema';
import { fittingPort, refusal } from '#shared/edits/wiring';
import { openAddMenu } from '../../add/open-add-menu';
import { edit } from '../../state/editing';
import { attempt, toast } from '../../state/toasts';
import type { LooseWire } from '../paint/picture';
import { isOpenFrame, socketEnd, socketPoint, type NodeView, type SocketView } from '../scene';
import type { Stage } from '../stage';
import type { Gesture } from './gesture';

/** Draws a wire from a socket. From a wired input it picks that input's latest wire up instead. */
export function drawWire(stage: Stage, grabbed: SocketView): Gesture {
  const { picture, surface } = stage;
  const lifted = picture.scene.wires.findLast(({ to }) => to.socket === grabbed.socket);
  const anchor = lifted?.from ?? grabbed;
  const { side, port } = anchor.socket;
  const ordered = <T>(mine: T, theirs: T): [T, T] => (side === 'outputs' ? [mine, theirs] : [theirs, mine]);
  const wireTo = (other: SocketView): Wire => ordered(lifted?.wire[0] ?? socketEnd(anchor), socketEnd(other));
  const fits: LooseWire['fits'] = ({ socket }) =>
    socket.side !== side && !mismatch(...ordered(port, socket.port));

  /** A drop on a node's body goes to the row under the pointer, or else to its best free port. */
  function socketOn(view: NodeView, rowPort: unknown): SocketView | undefined {
    const facing = view.face.sockets.filter((socket) => socket.side !== side);
    const free = facing
      .filter((socket) => !socket.wired || socket.port.signal || socket.side === 'outputs')
      .map((socket) => socket.port);
    const best = fittingPort(port, side, { inputs: free, outputs: free });
    const socket =
      facing.find((each) => each.port === rowPort && fits({ view, socket: each })) ??
      facing.find((each) => each.port === best);
    return socket && { view, socket };
  }

  function landing(point: Point): { target?: SocketView; reason?: string } | undefined {
    const hit = stage.hit(point);
    if ((hit.kind !== 'socket' && hit.kind !== 'node') || isOpenFrame(hit.view)) return undefined;
    if (hit.kind === 'node' ? hit.view.node.id === anchor.view.node.id : hit.socket === anchor.socket)
      return {};
    const target = hit.kind === 'socket' ? hit : socketOn(hit.view, hit.row?.port);
    if (!target) return { reason: `${hit.view.face.title} has no free port that fits "${port.label}".` };
    if (target.socket.side === side)
      return { target, reason: `Both are ${side}. A wire runs from an output to an input.` };
    return { target, reason: refusal(stage.current, wireTo(target)) };
  }

  function clear(): void {
    picture.loose = undefined;
    surface.redraw();
  }

  function drop(point: Point): Promise<unknown> | void {
    const lift: Edit[] = lifted ? [{ op: 'disconnect', wire: lifted.wire }] : [];
    const found = landing(point);
    if (!found)
      return lifted
        ? edit(stage.current, ...lift)
        : openAddMenu(stage, point, { end: socketEnd(anchor), side, port });
    if (found.reason) return toast(found.reason, 'error');
    const wire = found.target && wireTo(found.target);
    if (wire && !(lifted && sameWire(lifted.wire, wire)))
      return edit(stage.current, ...lift, { op: 'connect', wire });
  }

  return {
    move(point) {
      const { target, reason } = landing(point) ?? {};
      picture.loose = {
        anchor,
        fits,
        lifted: lifted?.wire,
        tip: target ? socketPoint(target) : point,
        refusal: reason,
      };
      surface.redraw(lifted ? 'all' : 'front');
    },
    // The wire stays on show until the deck has it, or the menu closes.
    end: (point, dragged) => dragged && attempt(Promise.resolve(drop(point)).finally(clear)),
    cancel: clear,
  };
}
