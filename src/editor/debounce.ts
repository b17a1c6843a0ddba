export interface Debounced {
  /** Runs the action once no further call has come for the delay. */
  schedule(): void;
  dispose(): void;
}

export function debounce(delayMs: number, action: () => void): Debounced {
  let timer: NodeJS.Timeout | undefined;
  return {
    schedule() {
      clearTimeout(timer);
      timer = setTimeout(action, delayMs);
    },
    dispose: () => clearTimeout(timer),
  };
}
