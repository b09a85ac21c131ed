import { createHash } from 'node:crypto';

export const digestOf = (value) => createHash('sha1').update(JSON.stringify(value)).digest('hex');
const hex = (number) => number.toString(16).toUpperCase().padStart(8, '0');

const USUAL = {
  qemu: (vmid) => ({
    ...{ name: `vm${vmid}`, cores: 2, memory: '2048', ostype: 'l26' },
    scsi0: `local-lvm:vm-${vmid}-disk-0,size=32G`,
    ide2: `local-lvm:vm-${vmid}-cloudinit,media=cdrom`,
    net0: 'virtio=BC:24:11:00:00:01,bridge=vmbr0,firewall=1',
  }),
  lxc: (vmid) => ({
    ...{ hostname: `ct${vmid}`, cores: 1, memory: 512, ostype: 'debian' },
    rootfs: `local-lvm:vm-${vmid}-disk-0,size=32G`,
    net0: 'name=eth0,bridge=vmbr0,hwaddr=BC:24:11:00:00:02,ip=dhcp,type=veth',
  }),
};

/** What a cluster holds, and what its admins and guests do, apart from HTTP. */
export class Cluster {
  guests = new Map();
  /** Oldest first, as is the log. */
  tasks = [];
  log = [];
  /** `groups` is `null` once they have been migrated to rules. */
  ha = { groups: null, resources: {}, rules: {} };
  /** Seconds by which the list of guests lags behind them. */
  lag = 0;

  constructor(clock) {
    this.clock = clock;
  }

  now() {
    return Math.floor(this.clock.now() / 1000);
  }

  /** Adds a guest without a task. Further keys go into its config, where `undefined` removes one. */
  add(vmid, { type = 'qemu', node = 'pve1', running = false, ...config } = {}) {
    const guest = { vmid, type, node, running, was: undefined, changedAt: this.now(), snapshots: [] };
    guest.config = JSON.parse(JSON.stringify({ ...USUAL[type](vmid), ...config }));
    this.guests.set(vmid, guest);
    return guest;
  }

  config(vmid) {
    return this.guests.get(vmid).config;
  }

  /** Called by itself, it is a shutdown from inside the guest. */
  setRunning(vmid, running) {
    const guest = this.guests.get(vmid);
    Object.assign(guest, { was: guest.running, running, changedAt: this.now() });
  }

  write(msg, { pri = 6, user = 'root@pam', node = 'pve1' } = {}) {
    const uid = this.log.length + 1;
    this.log.push({ id: `${uid}:${node}`, uid, time: this.now(), pri, tag: 'pvedaemon', node, user, msg });
  }

  /** Begins a task, such as `start` for `qmstart` or `vzstart`. `end(status)` finishes it. */
  begin(verb, vmid, { user = 'root@pam', type, node = this.guests.get(vmid)?.node ?? 'pve1' } = {}) {
    type ??= `${this.guests.get(vmid)?.type === 'lxc' ? 'vz' : 'qm'}${verb}`;
    const starttime = this.now();
    const upid = `UPID:${node}:${hex(1000 + this.tasks.length)}:${hex(1)}:${hex(starttime)}:${type}:${vmid}:${user}:`;
    const task = { upid, node, type, id: String(vmid), user, starttime };
    this.tasks.push(task);
    this.write(`starting task ${upid}`, { user, node });
    const end = (status = 'OK') => {
      Object.assign(task, { endtime: this.now(), status });
      this.write(`end task ${upid} ${status}`, { user, node, pri: /^(OK|WARN)/.test(status) ? 6 : 3 });
    };
    return { upid, end };
  }

  /** Creates a guest as an admin does, which fires Server Created. */
  create(vmid, options) {
    const guest = this.add(vmid, options);
    this.begin('create', vmid).end();
    return guest;
  }

  destroy(vmid) {
    this.begin('destroy', vmid).end();
    this.guests.delete(vmid);
  }

  /** `start`, `stop`, `shutdown` or `reboot`, as an admin does. */
  power(verb, vmid) {
    this.finishPower(verb, vmid, this.begin(verb, vmid));
  }

  finishPower(verb, vmid, task, status) {
    const comesBack = verb === 'reboot' && this.guests.get(vmid).type === 'qemu';
    this.setRunning(vmid, verb === 'start' || (verb === 'reboot' && !comesBack));
    task.end(status);
    if (comesBack) this.clock.after(1_000, () => this.power('start', vmid));
  }

  resources() {
    return [...this.guests.values()].map(({ vmid, type, node, config, running, was, changedAt }) => {
      const shown = this.now() - changedAt < this.lag ? was : running;
      const always = { id: `${type}/${vmid}`, vmid, type, node, lock: config.lock, tags: config.tags };
      if (shown === undefined) return { ...always, status: 'unknown' };
      return {
        ...{ ...always, status: shown ? 'running' : 'stopped', template: config.template ?? 0 },
        ...{ name: config.name ?? config.hostname, maxcpu: config.cores },
        ...{ maxmem: config.memory * 2 ** 20, maxdisk: 32 * 2 ** 30 },
      };
    });
  }

  /** The running tasks, and each node's latest 25 finished ones. */
  recentTasks() {
    const finished = this.tasks.filter(({ endtime }) => endtime).sort((a, b) => a.endtime - b.endtime);
    const nodes = [...new Set(finished.map(({ node }) => node))];
    return [
      ...this.tasks.filter(({ endtime }) => !endtime),
      ...nodes.flatMap((name) => finished.filter(({ node }) => node === name).slice(-25)).reverse(),
    ];
  }
}
