/** How a run is to go: the flags, once they have been read. */
export interface Settings {
  workers: number;
  renderer: "auto" | "quarto" | "pandoc";
  /** From `--quarto`. */
  quarto?: string;
  render: boolean;
  cold: boolean;
  cache: boolean;
  inPlace: boolean;
  keepOutputs: boolean;
  updateSnapshots: boolean;
  strict: boolean;
  verbose: boolean;
  trace: boolean;
  inspectBrk: boolean;
  failFast: boolean;
  retries: number;
  timeoutSeconds?: number;
  profiles: string[];
  at?: string;
}
