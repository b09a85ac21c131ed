export type Cancel = () => void;

/** Time is passed in, so that simulation and tests can move it. */
export interface Clock {
  now(): number;
  after(milliseconds: number, callback: () => void): Cancel;
  /** Calls back once other waiting work has had its turn. No time needs to pass. */
  defer(callback: () => void): void;
  /** Keeps simulated time from moving on while another thread works, until the result is called. */
  hold?(): Cancel;
}
