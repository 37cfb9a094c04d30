/** A planar array of ports, numbered with the row fastest and the polarization slowest. */
export interface Panel {
  polarizations: number;
  columns: number;
  rows: number;
}

/** The paper's array. */
export function linearArray(antennas: number): Panel {
  return { polarizations: 1, columns: antennas, rows: 1 };
}

export function portsOf({ polarizations, columns, rows }: Panel): number {
  return polarizations * columns * rows;
}
