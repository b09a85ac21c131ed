import variant from '@jitl/quickjs-wasmfile-release-sync';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSWASMModule,
} from 'quickjs-emscripten-core';

const PAGES_PER_MEGABYTE = 16;
const INITIAL_MEGABYTES = 16;
/** QuickJS's stack and static data. */
const OWN_MEGABYTES = 6;

/** QuickJS's own limit does not add up allocations in this build, so the cap is on its whole memory. */
class CappedMemory extends WebAssembly.Memory {
  full = false;

  override grow(pages: number): number {
    this.full = true;
    const size = super.grow(pages);
    this.full = false;
    return size;
  }
}

/** One instance of QuickJS. Once it has run out of memory or crashed, it is thrown away whole. */
export class Machine {
  spoilt = false;
  readonly #reserve: QuickJSContext;

  private constructor(
    readonly quickjs: QuickJSWASMModule,
    readonly memory: CappedMemory,
  ) {
    this.#reserve = quickjs.newContext();
  }

  static async start(megabytes: number): Promise<Machine> {
    const wasmMemory = new CappedMemory({
      initial: INITIAL_MEGABYTES * PAGES_PER_MEGABYTE,
      maximum: (megabytes + OWN_MEGABYTES) * PAGES_PER_MEGABYTE,
    });
    return new Machine(
      await newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmMemory })),
      wasmMemory,
    );
  }

  /** Frees enough memory to ask where the code had got to. */
  spoil(): void {
    if (this.spoilt) return;
    this.spoilt = true;
    this.#reserve.dispose();
  }
}
